"use strict";
// Values on hover, and saving a figure. Users' names reach the page through textContent alone.
const tip = document.getElementById("tip");
const cursor = document.getElementById("cursor");
const digits = new Intl.NumberFormat("en-US", { maximumFractionDigits: 6 });

function element(tag, text = "") {
  const made = document.createElement(tag);
  made.textContent = text;
  return made;
}

function tipLine(data, row, column) {
  const line = element("div");
  if (row.Colour) {
    line.appendChild(element("i")).style.background = row.Colour;
  }
  const value = row.Values[column];
  const text = value === null ? data.Missing : `${digits.format(value)} ${data.Unit}`.trim();
  line.append(element("span", row.Name), element("b", text));
  return line;
}

function hide() {
  tip.hidden = cursor.hidden = true;
}

function show(svg, data, event) {
  const frame = svg.getBoundingClientRect();
  const zoom = frame.width / svg.viewBox.baseVal.width;
  const left = frame.left + zoom * data.Box.X;
  const top = frame.top + zoom * data.Box.Y;
  const rowCount = data.Grid ? data.Rows.length : 1;
  let width = (zoom * data.Box.Width) / data.Columns.length;
  const height = (zoom * data.Box.Height) / rowCount;
  let column = Math.floor((event.clientX - left) / width);
  let start = left + column * width;
  if (data.Centres) {
    const distances = data.Centres.map((centre) => Math.abs(frame.left + zoom * centre - event.clientX));
    column = distances.indexOf(Math.min(...distances));
    width = 10;
    start = frame.left + zoom * data.Centres[column] - width / 2;
  }
  const row = Math.floor((event.clientY - top) / height);
  if (column < 0 || column >= data.Columns.length || row < 0 || row >= rowCount) {
    hide();
    return;
  }
  const rows = data.Grid ? [data.Rows[row]] : data.Rows.slice().reverse();
  tip.replaceChildren(element("strong", data.Columns[column]), ...rows.map((r) => tipLine(data, r, column)));
  tip.hidden = cursor.hidden = false;
  place(cursor, start, top + row * height);
  Object.assign(cursor.style, { width: `${width}px`, height: `${height}px` });

  place(tip, 0, 0); // to measure it unsqueezed
  const fitsRight = event.clientX + tip.offsetWidth + 32 < innerWidth;
  const x = fitsRight ? event.clientX + 16 : event.clientX - tip.offsetWidth - 16;
  place(tip, Math.max(0, x), Math.max(0, Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 8)));
}

function place(box, x, y) {
  Object.assign(box.style, { left: `${x}px`, top: `${y}px` });
}

function save(svg, title) {
  const text = new XMLSerializer().serializeToString(svg);
  const link = element("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  link.download = `${title.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "")}.svg`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

for (const figure of document.querySelectorAll("figure")) {
  const svg = figure.querySelector("svg");
  const button = figure.querySelector("button");
  button.hidden = false;
  button.addEventListener("click", () => save(svg, figure.querySelector("h3").textContent));

  const source = figure.querySelector("script");
  if (source) {
    let data;
    const point = (event) => show(svg, (data ??= JSON.parse(source.textContent)), event);
    svg.addEventListener("pointermove", point);
    svg.addEventListener("pointerdown", point);
    svg.addEventListener("pointerleave", hide);
  }
}
addEventListener("scroll", hide, true);
