// Helps with filling in the form: rows of faces, files and what was read from them.
const PLACE = ["lat", "lon", "tz", "date_order"];
const PRICE = [...PLACE, "price_unit", "price_column", "price_tz", "price_stamps"];
const HOW_TO_READ = {
  weather: [...PLACE, "weather_tz", "weather_stamps", "weather_shift_minutes"],
  load: [...PLACE, "load_unit", "load_column", "load_tz", "load_stamps"],
  buy: PRICE,
  sell: PRICE,
  tariff: [],
};
const COORDINATES = /^\s*(-?\d+\.\d+)\s*[,; ]\s*(-?\d+\.\d+)\s*$/; // as maps copy them

const byId = (id) => document.getElementById(id);
const readings = new WeakMap(); // by file field: stops the reading that is under way

export async function fetchPage(address, request) {
  const reply = await fetch(address, request);
  return new DOMParser().parseFromString(await reply.text(), "text/html");
}

export function reveal(control) {
  for (let fold = control; (fold = fold.parentElement.closest("details")); ) fold.open = true;
  (control.querySelector("input") ?? control).focus({ preventScroll: true });
  control.scrollIntoView({ block: "center" });
}

async function showWhatWasRead(input) {
  const place = input.closest(".field").querySelector(".read");
  const [file] = input.files;
  readings.get(input)?.abort();
  place.replaceChildren();
  if (!file || !(input.name in HOW_TO_READ) || file.size > input.form.dataset.limit) return;
  const body = new FormData();
  body.set(input.name, file);
  for (const name of HOW_TO_READ[input.name]) body.set(name, byId(name)?.value ?? "");
  const reading = new AbortController();
  readings.set(input, reading);
  place.textContent = "Reading…";
  try {
    const address = `${input.form.getAttribute("action")}/read`;
    const page = await fetchPage(address, { method: "POST", body, signal: reading.signal });
    place.replaceChildren(...page.body.childNodes);
  } catch {
    if (!reading.signal.aborted) place.textContent = "The file could not be sent.";
  }
}

function fileChanged(input) {
  const typed = byId(input.name);
  input.nextElementSibling.hidden = !input.files.length;
  if (input.files.length && typed) typed[typed.type === "checkbox" ? "checked" : "value"] = "";
  showWhatWasRead(input);
}

function clearFile(input) {
  input.value = "";
  fileChanged(input);
}

// An option has one source: what is chosen last replaces what stood before.
function typedChanged(control) {
  const given = control.type === "checkbox" ? control.checked : control.value;
  if (given && byId(`${control.id}-file`)?.files.length) clearFile(byId(`${control.id}-file`));
  if (given && control.id === "weather") byId("lat").value = byId("lon").value = "";
  if (given && ["lat", "lon", "clear_sky"].includes(control.id)) byId("weather").checked = false;
  const noLoad = !byId("load")?.value && !byId("load-file")?.files.length;
  if (given && control.id === "annual_kwh" && noLoad) byId("load").value = "household";
  const pair = control.id === "lat" && COORDINATES.exec(control.value);
  if (pair) [byId("lat").value, byId("lon").value] = pair.slice(1);
  for (const [name, options] of Object.entries(HOW_TO_READ)) {
    const input = byId(`${name}-file`);
    if (input?.files.length && options.includes(control.id)) showWhatWasRead(input);
  }
}

function clearError(control) {
  const field = control.closest(".field");
  field.querySelector(":scope > .error").textContent = "";
  field.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
}

function emptied(row) {
  for (const input of row.querySelectorAll("input")) input.value = "";
  return row;
}

function addRow(button) {
  const row = emptied(button.previousElementSibling.cloneNode(true));
  button.before(row);
  row.querySelector("input").focus();
}

function removeRow(row) {
  const faces = row.parentElement;
  if (faces.querySelectorAll(".face").length > 1) row.remove();
  else emptied(row);
  faces.querySelector("[data-add]").focus();
}

// On input, not on change: a message that left as the focus does would move the next click's target.
document.addEventListener("input", ({ target }) => target.closest(".field") && clearError(target));

document.addEventListener("change", ({ target }) => {
  if (target.matches(".drop input")) fileChanged(target);
  else if (target.matches(".field [id]")) typedChanged(target);
});

document.addEventListener("click", (event) => {
  const { target } = event;
  if (target.matches("[data-add]")) addRow(target);
  if (target.matches("[data-remove]")) removeRow(target.parentElement);
  if (target.matches("[data-clear]")) {
    clearError(target);
    clearFile(target.previousElementSibling);
    target.previousElementSibling.focus();
  }
  if (target.matches(".error a")) {
    event.preventDefault();
    reveal(byId(target.hash.slice(1)));
  }
});

// A file that misses its field would replace the page, and all that was typed.
for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (event.target.type === "file") event.target.classList.toggle("over", kind === "dragover");
    else if (event.dataTransfer.types.includes("Files")) event.preventDefault();
  });
}
