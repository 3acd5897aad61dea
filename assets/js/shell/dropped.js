// The files that were dropped on the page, also those in a folder.

const FEED_TABLES = ["stop_times.txt", "stops.txt", "trips.txt", "routes.txt", "transfers.txt"];

/**
 * Of the files of a GTFS feed, those that are read. Null if they are no feed.
 * @param {File[]} files
 */
export function feedTables(files) {
  if (!files.some(({ name }) => name === FEED_TABLES[0])) return null;
  return files.filter(({ name }) => FEED_TABLES.includes(name));
}

/** @param {FileSystemDirectoryEntry} folder */
async function filesIn(folder) {
  const reader = folder.createReader();
  /** @type {File[]} */
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} A browser lists a folder in batches. */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!batch.length) return files;
    for (const entry of batch) {
      if (!entry.isFile || entry.name.startsWith(".")) continue;
      const fileEntry = /** @type {FileSystemFileEntry} */ (entry);
      files.push(await new Promise((resolve, reject) => fileEntry.file(resolve, reject)));
    }
  }
}

/** @param {DataTransfer} transfer */
export async function droppedFiles(transfer) {
  const entry = transfer.items.length === 1 ? transfer.items[0].webkitGetAsEntry() : null;
  if (entry?.isDirectory) return filesIn(/** @type {FileSystemDirectoryEntry} */ (entry));
  return [...transfer.files];
}
