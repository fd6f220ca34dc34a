// The controls of a scene: zoom, pan, the tile under the cursor, error marks and growth.

const LARGEST_SCALE = 220;
const ZOOM_STEP = 1.6;
const ARROWS = { ArrowUp: [0, 1], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowLeft: [-1, 0] };

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

class Viewer {
  constructor(root) {
    this.canvas = root.querySelector("canvas");
    this.choice = root.querySelector("select");
    this.inspector = root.querySelector(".inspector");
    this.controls = Object.fromEntries([...root.querySelectorAll("[name]")].map((part) => [part.name, part]));
    this.pointers = new Map();
    this.view = {};
    this.load().then(() => {
      root.hidden = false;
      this.resize();
      this.listen();
    });
  }

  async load() {
    const wanted = this.choice.selectedIndex;
    const scene = await Scene.load(DATA.assemblies[wanted]);
    if (wanted !== this.choice.selectedIndex) return; // a later choice has overtaken this one
    Object.assign(this, { scene, cursor: null, visited: -1 });
    this.pause();
    this.controls.growth.max = scene.times.length - 1;
    this.controls.growth.value = scene.times.length - 1;
    this.update();
    this.fit();
  }

  listen() {
    const { canvas, controls } = this;
    this.choice.onchange = () => this.load();
    controls.in.onclick = () => this.zoom(ZOOM_STEP, this.cursorPixel);
    controls.out.onclick = () => this.zoom(1 / ZOOM_STEP, this.cursorPixel);
    controls.fit.onclick = () => this.fit();
    controls.next.onclick = () => this.nextMismatch();
    controls.marks.onchange = () => this.update();
    controls.play.onclick = () => (this.timer ? this.pause() : this.play());
    controls.growth.oninput = () => {
      this.pause();
      this.update();
    };
    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, this.pixel(event));
      this.point(event);
    };
    canvas.onpointermove = (event) => (this.pointers.has(event.pointerId) ? this.drag(event) : this.point(event));
    canvas.onpointerup = canvas.onpointercancel = (event) => this.pointers.delete(event.pointerId);
    canvas.onkeydown = (event) => this.key(event);
    canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    new ResizeObserver(() => this.resize()).observe(canvas);
  }

  get fitted() {
    return Math.min(LARGEST_SCALE, this.view.width / this.scene.width, this.view.height / this.scene.height);
  }

  // Undefined unless the cursor's tile is in sight.
  get cursorPixel() {
    if (!this.cursor) return undefined;
    const { x, y, scale, width, height } = this.view;
    const [dx, dy] = [(this.cursor.column + 0.5 - x) * scale, (this.cursor.row + 0.5 - y) * scale];
    return 2 * Math.abs(dx) < width + scale && 2 * Math.abs(dy) < height + scale ? [dx, dy] : undefined;
  }

  resize() {
    const whole = !(this.view.scale > this.fitted);
    const { clientWidth: width, clientHeight: height } = this.canvas;
    Object.assign(this.view, { width, height });
    Object.assign(this.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    if (whole) this.fit();
    else this.look({});
  }

  fit() {
    this.look({ x: 0, y: 0, scale: this.fitted });
  }

  // Moves the view, but never off the assembly.
  look(change) {
    const view = Object.assign(this.view, change);
    const within = (centre, pixels, tiles) => {
      const half = Math.min(pixels / view.scale, tiles) / 2;
      return clamp(centre, half, tiles - half);
    };
    view.x = within(view.x, view.width, this.scene.width);
    view.y = within(view.y, view.height, this.scene.height);
    this.repaint();
  }

  // The point under the pixel (dx, dy), counted from the middle with y up, stays where it is.
  zoom(factor, [dx, dy] = [0, 0]) {
    const { x, y, scale: old } = this.view;
    const scale = clamp(old * factor, this.fitted, LARGEST_SCALE);
    this.look({ x: x + dx / old - dx / scale, y: y + dy / old - dy / scale, scale });
  }

  pan(dx, dy) {
    const { x, y, scale } = this.view;
    this.look({ x: x + dx / scale, y: y + dy / scale });
  }

  pixel(event) {
    const box = this.canvas.getBoundingClientRect();
    return [event.clientX - box.left - box.width / 2, box.top + box.height / 2 - event.clientY];
  }

  wheel(event) {
    if (event.deltaY >= 0 && this.view.scale <= this.fitted) return; // let the reader scroll past
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    this.zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), this.pixel(event));
  }

  drag(event) {
    const [from, to] = [this.pointers.get(event.pointerId), this.pixel(event)];
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.pointers.set(event.pointerId, to);
    if (other) {
      const apart = ([x, y]) => Math.max(1, Math.hypot(x - other[0], y - other[1]));
      this.zoom(apart(to) / apart(from), [(from[0] + other[0]) / 2, (from[1] + other[1]) / 2]);
    }
    this.pan((from[0] - to[0]) / this.pointers.size, (from[1] - to[1]) / this.pointers.size);
  }

  point(event) {
    const [[dx, dy], { x, y, scale }] = [this.pixel(event), this.view];
    this.select(Math.floor(x + dx / scale), Math.floor(y + dy / scale));
  }

  key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = ARROWS[event.key];
    const button = { "+": "in", "=": "in", "-": "out", 0: "fit", n: "next", e: "marks" }[event.key.toLowerCase()];
    if (button) this.controls[button].click();
    else if (!arrow) return;
    else if (event.shiftKey) this.pan((arrow[0] * this.view.width) / 4, (arrow[1] * this.view.height) / 4);
    else this.walk(...arrow);
    event.preventDefault();
  }

  // A cursor that is out of sight starts again from the middle. Near the edge, the view follows it.
  walk(dx, dy) {
    const { x, y, scale, width, height } = this.view;
    const pixel = this.cursorPixel;
    if (!pixel) return this.select(Math.floor(x), Math.floor(y));
    const { column, row } = this.cursor;
    this.select(clamp(column + dx, 0, this.scene.width - 1), clamp(row + dy, 0, this.scene.height - 1));
    const room = (dx ? width : height) / 2 - (pixel[0] * dx + pixel[1] * dy);
    if (room < 1.5 * scale) this.pan(dx * scale, dy * scale);
  }

  nextMismatch() {
    this.visited = (this.visited + 1) % this.scene.present.length;
    const { column, row, east } = this.scene.present[this.visited];
    const [x, y] = this.scene.beside(column, row, east ? 1 : 0);
    this.look({ x: x + 0.5, y: y + 0.5, scale: Math.max(this.view.scale, 32) });
    this.select(x, y);
  }

  select(column, row) {
    if (this.cursor?.column === column && this.cursor?.row === row) return;
    this.cursor = this.scene.contains(column, row) ? { column, row } : null;
    this.describe();
    this.repaint();
  }

  play() {
    const { growth, play } = this.controls;
    if (growth.value === growth.max) growth.value = 0;
    play.textContent = "Pause";
    this.timer = setInterval(() => {
      growth.valueAsNumber += 1;
      this.update();
      if (growth.value === growth.max) this.pause();
    }, 40);
  }

  pause() {
    clearInterval(this.timer);
    this.timer = null;
    this.controls.play.textContent = "Play";
  }

  update() {
    const { scene, controls } = this;
    scene.set(controls.growth.valueAsNumber, controls.marks.checked);
    const counts = `${counted(scene.count, "tile")}, ${counted(scene.present.length, "mismatch", "mismatches")}`;
    controls.progress.value = `At ${Number(scene.times[scene.step].toPrecision(4))} s: ${counts}`;
    controls.growth.setAttribute("aria-valuetext", controls.progress.value);
    controls.next.disabled = !scene.present.length;
    this.describe();
    this.repaint();
  }

  describe() {
    if (!this.cursor) return this.inspector.replaceChildren(element("h3", "Point at a tile"));
    const { column, row } = this.cursor;
    const tile = this.scene.tileAt(column, row);
    const title = element("h3", `Site (${this.scene.x + column}, ${this.scene.y + row})${tile ? "" : " is empty"}`);
    if (!tile) return this.inspector.replaceChildren(title);
    const wrong = this.scene.mismatchedSides(column, row);
    const glue = (side) => [glueOf(tile, side), ...(wrong[side] ? [" ", element("mark", "mismatch")] : [])];
    const facts = [["name", tile.name], ["label", labelOf(tile)], ["role", tile.role]];
    facts.push(...SIDES.map((name, side) => [name, ...glue(side)]));
    const entries = facts.flatMap(([term, ...value]) => [element("dt", term), element("dd", ...value)]);
    this.inspector.replaceChildren(title, element("dl", ...entries));
  }

  repaint() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      const pen = this.canvas.getContext("2d");
      pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
      if (this.view.width) this.scene.paint(pen, this.view, this.cursor);
    });
  }
}

if (DATA.assemblies.length) new Viewer(document.getElementById("viewer"));
