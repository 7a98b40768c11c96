// The scanner's JSON API. A failure is an Error with the API's `code`.

const PATIENCE_MILLISECONDS = 30000;

export const failure = (code, message = "") => Object.assign(new Error(message), { code });

/** With whatever else the refusal says, such as its `reason`. */
export const failureOf = (refusal, status) => Object.assign(failure(refusal?.error, status), refusal);

/** `body` is a file, an object to send as JSON, or nothing. Unlike fetch, this can tell an upload's progress. */
export function call(method, path, body, { etag, onProgress } = {}) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, `/api/${path}`);
    request.responseType = "json";
    if (method !== "POST") request.timeout = PATIENCE_MILLISECONDS;
    if (etag) request.setRequestHeader("If-Match", etag);
    if (onProgress) request.upload.onprogress = (event) => onProgress(event.loaded / event.total);
    request.onerror = request.ontimeout = () => reject(failure("offline"));
    request.onload = () => {
      if (request.status < 400) resolve(request.response);
      else reject(failureOf(request.response, request.statusText));
    };
    request.send(body instanceof Blob ? body : JSON.stringify(body));
  });
}

export const get = (path) => call("GET", path);

export const complaintOf = (scan) => failure("unreadable", scan.error);

/** What the scanner last said of itself, shared by the views. */
export const scanner = { status: null, scans: [], hands: [] };

export async function sendFile(path, file, query, onProgress) {
  if (file.size > scanner.status.limits.bytes) throw failure("too_large");
  return call("POST", `${path}?${new URLSearchParams({ ...query, name: file.name })}`, file, { onProgress });
}
