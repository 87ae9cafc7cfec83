// Looks up what an orientation loses, in tables that the server made.
export function startSliders() {
  const card = document.getElementById("sliders");
  if (!card) return;
  const tables = JSON.parse(card.querySelector("script").textContent);
  const [tilt, azimuth] = card.querySelectorAll("input");
  const [share, amount] = card.querySelector("output").children;
  const digits = { minimumFractionDigits: tables.decimals };

  function name(slider, words) {
    slider.labels[0].querySelector("span").textContent = slider.ariaValueText = words;
  }

  function show() {
    const [row, column] = [tilt.valueAsNumber, azimuth.valueAsNumber % 360];
    const percent = tables.percent[row][column];
    name(tilt, row ? `${row}°` : "flat");
    name(azimuth, `${column}°, ${tables.compass[column]}`);
    share.textContent = percent ? `Loses ${percent.toFixed(1)} %` : "Loses nothing";
    amount.textContent = percent
      ? `${tables.loss[row][column].toLocaleString("en", digits)} ${tables.unit}`
      : "This is as good as it gets.";
    card.querySelector(".tilted").style.rotate = `${-row}deg`;
    card.querySelector(".turned").style.rotate = `${column}deg`;
  }

  card.addEventListener("input", show);
  show();
}
