// The searchable list of a tile set, a page at a time, and links into folded parts of the page.

const PAGE = 20;

async function listTiles(panel) {
  const tiles = await tilesOf(Number(panel.dataset.system));
  const texts = tiles.map((tile) =>
    [tile.name, tile.label, tile.role, ...tile.glues.map(([colour]) => colour)].join("\n").toLowerCase(),
  );
  const [search, previous, next, status, table] = panel.querySelectorAll("input, button, output, table");
  const row = (kind, cells) => element("tr", ...cells.map((cell) => element(kind, cell)));
  const cells = (tile) => [tile.name, labelOf(tile), tile.role, ...SIDES.map((_, side) => glueOf(tile, side))];
  let found = tiles;

  function show(first) {
    const shown = found.slice(first, first + PAGE);
    table.replaceChildren(
      element("thead", row("th", ["name", "label", "role", ...SIDES])),
      element("tbody", ...shown.map((tile) => row("td", cells(tile)))),
    );
    const range = `${first + 1} to ${first + shown.length} of ${found.length.toLocaleString("en")}`;
    status.value = found.length ? range : "No tile type matches";
    previous.disabled = first === 0;
    next.disabled = first + PAGE >= found.length;
    previous.onclick = () => show(first - PAGE);
    next.onclick = () => show(first + PAGE);
  }

  search.oninput = () => {
    const words = search.value.toLowerCase().split(/\s+/);
    found = tiles.filter((_, index) => words.every((word) => texts[index].includes(word)));
    show(0);
  };
  search.oninput();
}

for (const panel of document.querySelectorAll("[data-system]")) {
  panel.addEventListener("toggle", () => listTiles(panel), { once: true });
}

// Not every browser unfolds the target of a link by itself.
for (const link of document.querySelectorAll(".checks a")) {
  link.onclick = () => {
    document.querySelector(link.hash).closest("details").open = true;
  };
}
