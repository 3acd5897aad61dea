// Calls to the server.

const BASE = new URL("../../../api/", import.meta.url);

/** Tells this tab's runs from another's. Not kept in storage, which a duplicated tab would copy. */
export const TAB = crypto.getRandomValues(new Uint32Array(4)).join("-");

export class ApiError extends Error {
  /**
   * @param {string} message
   * @param {number} status 0 when the server did not answer.
   * @param {Remedy[]} remedies The ways to read a file that was unclear.
   */
  constructor(message, status, remedies = []) {
    super(message);
    this.remedies = remedies;
    this.status = status;
  }
}

/**
 * @param {string} route
 * @param {object} [body]
 */
export async function send(route, body) {
  const options = body && { method: "POST", body: body instanceof FormData ? body : JSON.stringify(body) };
  const response = await fetch(new URL(route, BASE), options).catch(() => {
    throw new ApiError("The server does not answer. If it was stopped, start it again.", 0);
  });
  if (response.ok) return response;
  if (response.status === 403)
    throw new ApiError("Access was refused. If the server was restarted, open the new link that it printed.", 403);
  const details = await response.json().catch(() => ({}));
  throw new ApiError(
    details.error ?? `The server refused the request (${response.status}).`,
    response.status,
    details.remedies,
  );
}

/** @type {<Route extends keyof Answers>(route: Route, body?: object) => Promise<Answers[Route]>} */
export const call = async (route, body) => (await send(route, body)).json();

/**
 * @param {string} route
 * @param {object} body
 */
export const beacon = (route, body) => navigator.sendBeacon(new URL(route, BASE), JSON.stringify(body));
