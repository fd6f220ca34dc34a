// Reads what packing.py wrote. The page joins its scripts into one module, with this one first.

const DATA = JSON.parse(document.getElementById("data").textContent);
const SIDES = ["north", "east", "south", "west"];
const tileSets = new Map();

function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

function tilesOf(system) {
  if (!tileSets.has(system)) tileSets.set(system, unpack(DATA.systems[system]).json());
  return tileSets.get(system);
}

// Strings become text nodes, so a name can never become markup.
function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

function labelOf(tile) {
  const swatch = element("i");
  swatch.className = "swatch";
  swatch.style.background = tile.fill;
  return element("span", swatch, tile.label);
}

function glueOf(tile, side) {
  if (side === tile.joint) return element("span", element("small", "joined to"), " ", tile.partner);
  const [colour, strength] = tile.glues[side];
  if (!colour && strength === "0") return element("small", "no glue");
  return element("span", element("code", colour), " ", element("small", `strength\u00a0${strength}`));
}

function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
