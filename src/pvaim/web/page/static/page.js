// Sends the form without leaving it, so that chosen files stay, and shows what the server renders.
import { fetchPage, reveal } from "./fields.js";
import { startSliders } from "./sliders.js";

const $ = (selector, root = document) => root.querySelector(selector);

let underWay = null; // { run, cancelled }: the run's address is known once the upload has ended
let chartsAsked = false;

async function send(form) {
  const body = new FormData(form);
  const limit = Number($("#form").dataset.limit);
  showErrors(null);
  if ([...body.values()].reduce((sum, value) => sum + (value.size ?? 0), 0) > limit) {
    return say(`The files are past the limit of ${limit / 1e6} MB. Zip them, or use the command line.`);
  }
  say("Sending…", "status");
  await follow(form.getAttribute("action"), { method: "POST", body }, form.id === "example");
}

async function follow(address, request, takeForm = false) {
  underWay = {};
  setBusy(true);
  loadCharts();
  try {
    let page = await fetchPage(address, request);
    while ((underWay.run = $("#status", page)?.dataset.run)) {
      if (underWay.cancelled) {
        page = await fetchPage(`${underWay.run}/cancel`, { method: "POST" });
      } else {
        showStatus(page);
        page = await fetchPage(`${underWay.run}?wait`);
      }
    }
    setBusy(false);
    finish(page, takeForm);
  } catch {
    setBusy(false);
    say("pvaim does not answer. Is it still running, and are the files unchanged?");
  } finally {
    underWay = null;
  }
}

function finish(page, takeForm) {
  if (!$("#form", page)) return say($("main p", page).textContent);
  showStatus(page);
  const { run } = $("#answer", page).dataset;
  if (!run) return showErrors(page);
  if (takeForm) $("#form").replaceWith($("#form", page));
  $("#answer").replaceWith($("#answer", page));
  history[location.pathname === run ? "replaceState" : "pushState"](null, "", run);
  startSliders();
  showForAddress();
}

// Only the server can say that a run has stopped, and only once it has named the run.
function cancel() {
  if (!underWay) return;
  underWay.cancelled = true;
  say("Cancelling…", "status");
}

function setBusy(busy) {
  const focused = [$("#send"), $("#cancel")].includes(document.activeElement);
  $("#send").hidden = busy;
  $("#cancel").hidden = !busy;
  if (focused) $(busy ? "#cancel" : "#send").focus({ preventScroll: true });
}

function showStatus(page) {
  const status = $("#status", page);
  if (status.innerHTML !== $("#status").innerHTML) $("#status").replaceChildren(...status.childNodes);
}

function say(text, role = "alert") {
  const line = Object.assign(document.createElement("p"), { textContent: text, role });
  line.classList.toggle("error", role === "alert");
  $("#status").replaceChildren(line);
}

function showErrors(page) {
  for (const line of document.querySelectorAll(".field > .error")) {
    const control = document.getElementById(line.id.replace(/-error$/, ""));
    line.textContent = page?.getElementById(line.id).textContent ?? "";
    control.ariaInvalid = line.textContent ? "true" : null;
    if (!line.textContent) continue;
    $(".read", line.parentElement)?.replaceChildren();
    reveal(control);
  }
}

function showForAddress() {
  const answered = location.pathname === $("#answer").dataset.run;
  if ($("#ask").hidden === answered && $("#answer").hidden !== answered) return;
  $("#answer").hidden = !answered;
  $("#ask").hidden = answered;
  $(answered ? "#answer" : "#ask").focus({ preventScroll: true });
  scrollTo(0, 0);
}

// The charts' library is large, so it loads while the first study runs.
function loadCharts() {
  if (chartsAsked) return;
  chartsAsked = true;
  for (const name of $("#answer").dataset.scripts.split(" ")) {
    const script = { src: `/static/${name}`, async: false };
    document.head.append(Object.assign(document.createElement("script"), script));
  }
}

document.addEventListener("submit", (event) => {
  event.preventDefault();
  if (event.target.id === "cancelling") cancel();
  else if (!underWay) send(event.target);
});
document.addEventListener("click", (event) => {
  // Cancel takes the place of the button that sends, so a double click would press both.
  if (event.target.id === "cancel" && event.detail > 1) event.preventDefault();
  if (!event.target.closest("[data-back]")) return;
  event.preventDefault();
  history.pushState(null, "", $("#form").getAttribute("action"));
  showForAddress();
});
addEventListener("popstate", showForAddress);
addEventListener("pagehide", () => underWay?.run && navigator.sendBeacon(`${underWay.run}/cancel`));

if ($("#status").dataset.run) follow($("#status").dataset.run, {});
if ($("#answer").dataset.run) {
  loadCharts();
  startSliders();
  showForAddress();
}
