// Keeps the study in the address bar, for links, and in the tab's storage, for reloads.
import { el } from "../lib/dom.js";
import { complain, tell } from "../lib/messages.js";
import { recall, remember } from "../lib/storage.js";
import { queryOf, readQuery, uploadsOf } from "../model/link.js";
import { state, watch } from "../model/state.js";
import { awaitFile, openNetwork } from "./opening.js";

const PAUSE_MS = 120; // Browsers limit how often the address may change.
const LONGEST_QUERY = 100_000; // The server refuses a request whose head is much longer.

function recordStudy() {
  const { study, network, catalog } = state;
  if (!network) return "";
  const query = queryOf(study, network.firstStudy, catalog.token);
  history.replaceState(null, "", location.pathname + (query.length > LONGEST_QUERY ? "" : query));
  remember("sessionStorage", "study", { query: location.search, study });
  return query;
}

/** @param {string} text */
async function copied(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A server in a classroom has no https, and there browsers offer only the older way.
    const box = document.body.appendChild(el("textarea", { value: text }));
    box.select();
    const isCopied = document.execCommand("copy");
    box.remove();
    return isCopied;
  }
}

export async function copyLink() {
  if (recordStudy().length > LONGEST_QUERY) throw new Error("This is too much for a link. Save an analysis instead.");
  const done = (await copied(location.href)) ? "The link is copied." : "Copy the link from the address bar.";
  const files = new Intl.ListFormat("en-GB").format(uploadsOf(state.study));
  if (files)
    tell(`${done} It leaves out ${files}. Send that too, or save an analysis, which holds it all.`, { seconds: 20 });
  else tell(done);
}

/** @returns {Linked} */
function wanted() {
  const kept = recall("sessionStorage", "study");
  const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  const isReturn = arrival?.type === "reload" || kept?.query === location.search;
  return isReturn && kept?.study?.network ? { ...kept.study.network, fields: kept.study } : readQuery(location.search);
}

export async function returnToStudy() {
  let timer = 0;
  watch(["study"], () => {
    clearTimeout(timer);
    timer = setTimeout(recordStudy, PAUSE_MS);
  });
  addEventListener("beforeunload", recordStudy);
  const [linked, { opening }] = [wanted(), state.catalog];
  try {
    if (linked.key || !linked.file) return await openNetwork({ key: linked.key ?? opening }, linked.fields);
  } catch (error) {
    if ((linked.key ?? opening) === opening) throw error;
    if (!linked.file) complain(error);
  }
  await openNetwork({ key: opening });
  if (!linked.file) return;
  awaitFile(linked);
  complain(`This study is about ${linked.file}, which the page does not have. Open that file to go on with it.`);
}
