// One assembly and how to paint it. Coordinates are in tiles from its south-west corner, with y to the north.

const EAST_BIT = 1;
const NORTH_BIT = 2;
const STEPS = [[0, 1], [1, 0], [0, -1], [-1, 0]];
const CORNERS = [[-1, -1], [1, -1], [1, 1], [-1, 1]]; // on the screen; side n runs from corner n to the next
const LABELS_FROM = 18; // pixels a tile
const GLUES_FROM = 80;
const RINGED_UP_TO = 200; // so few marks would be lost in a large picture

function channels(colour) {
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}

class Scene {
  static async load(packed) {
    const [tiles, planes] = await Promise.all([tilesOf(packed.system), unpack(packed.planes).arrayBuffer()]);
    return new Scene(packed, tiles, planes);
  }

  constructor({ x, y, width, height, times, seam }, tiles, planes) {
    const area = width * height;
    const [low, high, steps, flags] = [0, 1, 2, 3].map((n) => new Uint8Array(planes, n * area, area));
    Object.assign(this, { x, y, width, height, times, tiles, steps, flags });
    this.seam = new Map(seam);
    this.types = Uint16Array.from(low, (byte, at) => byte + 256 * high[at]);
    this.mismatches = [];
    flags.forEach((bits, at) => {
      if (!bits) return;
      const [column, row] = [at % width, Math.floor(at / width)];
      const add = (east, [across, up]) =>
        this.mismatches.push({ column, row, east, step: Math.max(steps[at], steps[up * width + across]) });
      if (bits & EAST_BIT) add(true, this.beside(column, row, 1));
      if (bits & NORTH_BIT) add(false, this.beside(column, row, 0));
    });
    this.mismatches.sort((a, b) => a.step - b.step);
    this.bitmap = Object.assign(element("canvas"), { width, height });
  }

  // Shows the tiles that had arrived by a step of the slider.
  set(step, marks) {
    Object.assign(this, { step, marks, count: 0 });
    this.present = this.mismatches.filter((mismatch) => mismatch.step <= step);
    const fade = marks ? DATA.colours.fade : 0;
    const pale = (tile) => channels(tile.fill).map((value) => value + (255 - value) * fade);
    const colours = [channels(DATA.colours.empty), ...this.tiles.map(pale)];
    const palette = new Uint32Array(Uint8Array.from(colours.flatMap((rgb) => [...rgb, 255])).buffer);
    const image = new ImageData(this.width, this.height);
    const pixels = new Uint32Array(image.data.buffer);
    for (let row = 0, at = 0; row < this.height; row++) {
      const line = (this.height - 1 - row) * this.width;
      for (let column = 0; column < this.width; column++, at++) {
        const type = this.steps[at] <= step ? this.types[at] : 0;
        pixels[line + column] = palette[type];
        if (type) this.count++;
      }
    }
    this.bitmap.getContext("2d").putImageData(image, 0, 0);
  }

  contains(column, row) {
    return column >= 0 && row >= 0 && column < this.width && row < this.height;
  }

  // The site on one side of another. The seam of a torus or a tube numbers the sites with a border of one round them.
  beside(column, row, side) {
    const stride = this.width + 2;
    const near = (row + 1 + STEPS[side][1]) * stride + column + 1 + STEPS[side][0];
    const kept = this.seam.get(near) ?? near;
    return [(kept % stride) - 1, Math.floor(kept / stride) - 1];
  }

  tileAt(column, row) {
    const at = row * this.width + column;
    return this.contains(column, row) && this.steps[at] <= this.step ? this.tiles[this.types[at] - 1] : undefined;
  }

  // For north, east, south and west, whether the tile mismatches a neighbour that has arrived.
  mismatchedSides(column, row) {
    return SIDES.map((_, side) => {
      const near = this.beside(column, row, side);
      const [across, up] = side < 2 ? [column, row] : near;
      return Boolean(this.tileAt(...near) && this.flags[up * this.width + across] & (side % 2 ? EAST_BIT : NORTH_BIT));
    });
  }

  // The view puts the point (x, y) in the middle of `width` by `height` pixels, at `scale` pixels a tile.
  paint(pen, view, cursor) {
    const { scale, width, height } = view;
    const left = (x) => width / 2 + (x - view.x) * scale;
    const top = (y) => height / 2 - (y - view.y) * scale;
    pen.clearRect(0, 0, width, height);
    pen.imageSmoothingEnabled = scale * devicePixelRatio < 2;
    pen.drawImage(this.bitmap, left(0), top(this.height), this.width * scale, this.height * scale);
    if (scale >= LABELS_FROM) {
      const [across, up] = [width / 2 / scale, height / 2 / scale];
      for (let row = Math.floor(view.y - up); row < view.y + up; row++) {
        for (let column = Math.floor(view.x - across); column < view.x + across; column++) {
          const tile = this.tileAt(column, row);
          if (tile) this.paintTile(pen, tile, left(column + 0.5), top(row + 0.5), scale);
        }
      }
    }
    if (this.marks) this.paintMarks(pen, view, left, top);
    if (cursor) {
      const side = Math.max(scale, 9);
      Object.assign(pen, { strokeStyle: DATA.colours.site, lineWidth: 2 });
      pen.strokeRect(left(cursor.column + 0.5) - side / 2, top(cursor.row + 0.5) - side / 2, side, side);
    }
  }

  paintTile(pen, tile, x, y, scale) {
    Object.assign(pen, { strokeStyle: "#0003", lineWidth: 1, textAlign: "center", textBaseline: "middle" });
    if (tile.joint === undefined) pen.strokeRect(x - scale / 2, y - scale / 2, scale, scale);
    else this.outlineHalf(pen, tile.joint, x, y, scale);
    pen.fillStyle = this.marks ? "#000" : tile.ink;
    const write = (text, dx, dy, largest, room) => {
      const most = Math.floor(room / 4.3);
      const cut = text.length > most ? `${text.slice(0, most - 1)}…` : text;
      pen.font = `${Math.min(largest, Math.floor(room / 0.61 / Math.max(1, cut.length)))}px monospace`;
      pen.fillText(cut, dx, dy);
    };
    write(tile.label, x, y, Math.min(22, Math.floor(scale * 0.55)), scale * (scale < GLUES_FROM ? 0.85 : 0.5));
    if (scale < GLUES_FROM) return;
    const reach = scale / 2 - 12;
    tile.glues.forEach(([colour], side) => {
      pen.save();
      pen.translate(x, y);
      if (side % 2) pen.rotate(Math.PI / 2);
      write(colour, 0, side < 2 ? -reach : reach, 12, scale - 38);
      pen.restore();
    });
  }

  // A dark line on every side but the joint, so that the two halves of a double tile look like one.
  outlineHalf(pen, joint, x, y, scale) {
    Object.assign(pen, { strokeStyle: "#000", lineWidth: 2 });
    pen.beginPath();
    for (let turn = 1; turn <= 4; turn++) {
      const [dx, dy] = CORNERS[(joint + turn) % 4];
      const inset = turn === 1 || turn === 4 ? STEPS[joint] : [0, 0];
      pen.lineTo(x + dx * (scale / 2 - 1) + inset[0], y + dy * (scale / 2 - 1) - inset[1]);
    }
    pen.stroke();
  }

  paintMarks(pen, { scale, width, height }, left, top) {
    const [long, short] = [Math.max(scale, 2), Math.min(6, Math.max(scale / 4, 2))];
    const ringed = scale < 8 && this.mismatches.length <= RINGED_UP_TO;
    Object.assign(pen, { fillStyle: DATA.colours.mismatch, strokeStyle: DATA.colours.mismatch, lineWidth: 1.5 });
    for (const { column, row, east } of this.present) {
      const [x, y] = [left(column + (east ? 1 : 0.5)), top(row + (east ? 0.5 : 1))];
      if (x < -scale || y < -scale || x > width + scale || y > height + scale) continue;
      const [across, up] = east ? [short, long] : [long, short];
      pen.fillRect(x - across / 2, y - up / 2, across, up);
      if (ringed) {
        pen.beginPath();
        pen.arc(x, y, 7, 0, 2 * Math.PI);
        pen.stroke();
      }
    }
  }
}
