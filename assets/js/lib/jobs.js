// Following background jobs on the server, all with one poll.
import { ApiError, beacon, call, TAB } from "./api.js";
import { complain, messageOf } from "./messages.js";

const POLL_MS = 200;
const QUICK_POLLS = { count: 4, ms: 40 }; // A job's first steps are waited for, and usually come at once.
const RETRY_MS = 1500;
/** @type {Set<Job>} */
const active = new Set();
/** @type {number | null} */
let timer = null;
/** @type {HTMLElement | Element | null} */
let outage = null;
let quickPolls = 0;

/** @param {unknown} error */
const isPassing = (error) => error instanceof ApiError && [0, 502, 503, 504].includes(error.status);

export class Job {
  /**
   * @param {object} task
   * @param {() => Promise<{job: string}>} task.start Asks the server.
   * @param {() => object} [task.cursor] Says what is known.
   * @param {(news: never) => void} task.onNews Gets the rest, in the shape that its route gives.
   */
  constructor({ start, cursor = () => ({}), onNews }) {
    this.start = start;
    this.cursor = cursor;
    this.onNews = /** @type {(news: JobNews) => void} */ (onNews);
    /** @type {string | null} */
    this.id = null;
    this.restarted = false;
    active.add(this);
    this.submit();
  }

  async submit() {
    this.id = null;
    if (!active.has(this)) return;
    try {
      this.id = (await this.start()).job;
      quickPolls = QUICK_POLLS.count;
      if (active.has(this)) schedule(QUICK_POLLS.ms / 2);
      else this.cancel();
    } catch (error) {
      if (isPassing(error)) {
        reportOutage(error);
        setTimeout(() => this.submit(), RETRY_MS);
      } else if (active.delete(this)) this.onNews({ done: true, error: messageOf(error) });
    }
  }

  /** The server lost the job. A new one may differ from the first step on, so nothing known is kept. */
  restart() {
    this.restarted = true;
    this.submit();
  }

  cancel() {
    active.delete(this);
    const shared = [...active].some((job) => job.id === this.id);
    if (this.id && !shared) call("release", { tab: TAB, jobs: [this.id] }).catch(() => {}); // Else it expires.
  }
}

/** @param {unknown} error */
function reportOutage(error) {
  outage ??= complain(`${messageOf(error)} This page keeps trying.`);
}

/** @param {number} delay */
function schedule(delay) {
  timer ??= setTimeout(poll, delay);
}

async function poll() {
  // Two followers of one job have different cursors, so they take turns.
  const jobs = [...new Map([...active].filter((job) => job.id).map((job) => [job.id, job])).values()];
  let delay = quickPolls-- > 0 ? QUICK_POLLS.ms : POLL_MS;
  try {
    const cursors = jobs.map((job) => ({ job: job.id, ...(job.restarted ? {} : job.cursor()) }));
    const answers = jobs.length ? await call("poll", { tab: TAB, cursors }) : {};
    outage?.remove();
    outage = null;
    for (const job of jobs.filter((job) => active.has(job))) {
      const news = answers[`${job.id}`];
      if (news.missing) job.restart();
      else {
        if (news.done) active.delete(job);
        job.restarted = false;
        job.onNews(news);
      }
    }
  } catch (error) {
    reportOutage(error);
    delay = RETRY_MS;
  }
  timer = null;
  if ([...active].some((job) => job.id)) schedule(delay);
}

addEventListener("pagehide", () => {
  const jobs = [...active].map((job) => job.id).filter(Boolean);
  if (jobs.length) beacon("release", { tab: TAB, jobs, leaving: true });
});
