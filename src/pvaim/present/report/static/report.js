// Draws each <pvaim-chart> from the JSON inside it, whenever it joins the page.
(() => {
  "use strict";

  const CONFIG = { displayModeBar: false, typesetMath: false, showTips: false };
  const PRINTED_PX = 680; // as .pvaim-report in print: it fits A4 and Letter
  const GAP_PX = 24; // as in .pv-charts
  const BELOW_SQUARE_PX = 90; // a round chart's scale and legend
  const PRINTED_HEIGHT = 0.85; // of the height on screen, so that three sections share a sheet

  let printing = false;

  class Chart extends HTMLElement {
    connectedCallback() {
      if (document.readyState === "loading") {
        document.addEventListener("DOMContentLoaded", () => this.connectedCallback());
        return;
      }
      this.figure = JSON.parse(this.querySelector("script").textContent);
      this.tallest = this.figure.layout.height;
      this.plot ??= this.appendChild(document.createElement("div"));
      this.observer = new ResizeObserver(() => requestAnimationFrame(() => this.fit()));
      this.observer.observe(this);
      this.fit();
    }

    disconnectedCallback() {
      this.observer?.disconnect();
    }

    fit() {
      const across = Math.min(this.closest(".pv-charts").children.length, 2);
      const width = printing ? (PRINTED_PX - GAP_PX * (across - 1)) / across : this.clientWidth;
      if (!width || width === this.drawnWidth) return;
      this.drawnWidth = width;
      const { data, layout } = this.figure;
      const tallest = this.tallest * (printing ? PRINTED_HEIGHT : 1);
      const height = layout.meta?.square ? Math.min(tallest, width + BELOW_SQUARE_PX) : tallest;
      Plotly.newPlot(this.plot, data, { ...layout, width, height }, CONFIG).then(() => {
        this.dataset.drawn = "";
      });
    }
  }

  // A sheet is laid out without waiting for observers, so the charts are told its width.
  function setPrinting(now) {
    printing = now;
    document.querySelectorAll("pvaim-chart").forEach((chart) => chart.fit());
  }

  if (!customElements.get("pvaim-chart")) {
    customElements.define("pvaim-chart", Chart);
    addEventListener("beforeprint", () => setPrinting(true));
    addEventListener("afterprint", () => setPrinting(false));
  }
})();
