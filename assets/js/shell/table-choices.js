// A preview of a table, with the choice of its sheet, header row and columns.
import { el, field, fill, setOptions } from "../lib/dom.js";

const SEPARATORS = ["comma", "semicolon", "tab", "space", "bar"];
const ENCODINGS = ["utf-8", "cp1252", "cp1250", "cp1251", "mac_roman", "gbk", "cp932", "cp949"];

/**
 * @param {TablePreview} table
 * @param {ReadingChoices} earlier
 * @param {Record<"onPreview" | "onOpen", (choices: ReadingChoices) => unknown>} options
 */
export function choicesForm(table, earlier, { onPreview, onOpen }) {
  const width = Math.max(2, ...table.rows.map(([, cells]) => cells.length));
  const places = [...Array(width).keys()];
  /**
   * @param {string} name
   * @param {(string | number)[][]} options
   * @param {string | number} value
   */
  const menu = (name, options, value) => setOptions(el("select", { name }), options, value);
  const automatic = (/** @type {"separator" | "encoding"} */ name, /** @type {string[]} */ values) =>
    menu(name, [["", "Automatic"], ...values.map((value) => [value, value])], `${earlier[name] ?? ""}`);
  const sheet = menu(
    "sheet",
    table.sheets.map((name) => [name, name]),
    table.sheet ?? "",
  );
  const [separator, encoding] = [automatic("separator", SEPARATORS), automatic("encoding", ENCODINGS)];
  const lines = table.rows.map(([line]) => [line, `Row ${line}`]);
  const header = menu("header", [[0, "None"], ...lines], table.header ?? table.rows[0]?.[0] ?? 0);
  const ends = ["first", "second"].map((name) => el("select", { name }));
  const grid = el("div.preview", { tabIndex: 0, role: "group", "aria-label": "The first rows" });

  const render = () => {
    const headerLine = Number(header.value);
    const names = table.rows.find(([line]) => line === headerLine)?.[1] ?? [];
    const options = places.map((place) => [place, names[place] || `Column ${place + 1}`]);
    ends.forEach((end, i) => setOptions(end, options, end.value || (table.ends?.[i] ?? i)));
    const cell = (/** @type {string[]} */ cells, /** @type {number} */ place) =>
      el(ends.some((end) => Number(end.value) === place) ? "td.end" : "td", {}, cells[place] ?? "");
    const rows = table.rows.map(([line, cells]) =>
      el(
        line < headerLine ? "tr.skipped" : line === headerLine ? "tr.heading" : "tr",
        {},
        el("th", { scope: "row" }, line),
        places.map((place) => cell(cells, place)),
      ),
    );
    fill(grid, el("table", {}, el("tbody", {}, rows)));
  };
  const reading = () => ({
    sheet: sheet.value || null,
    separator: separator.value || null,
    encoding: encoding.value || null,
  });
  for (const control of [sheet, separator, encoding]) control.onchange = () => onPreview(reading());
  for (const control of [header, ...ends]) control.onchange = render;
  render();

  const onclick = () => {
    const [first, second] = ends.map((end) => `#${Number(end.value) + 1}`);
    onOpen({ ...reading(), header: Number(header.value), columns: [first, second] });
  };
  const source = table.sheets.length
    ? field("Sheet", sheet)
    : [field("Separator", separator), field("Encoding", encoding)];
  return [
    el("div.row", {}, source, field("Header", header), field("One end", ends[0]), field("Other end", ends[1])),
    grid,
    el(
      "div.row",
      {},
      el("div.spacer"),
      el("button.primary", { id: "open-as-chosen", onclick }, "Open with these columns"),
    ),
  ];
}
