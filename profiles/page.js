// Draws the profile. All that comes from it goes in as text, never as markup.
"use strict";
/** @typedef {Record<string, any>} Row */
/** @typedef {[string, (row: Row) => string | number, ((row: Row) => Node | string)?]} Column */
/** @typedef {{name: string, cycles: number, parent?: Frame, children: Frame[], folded?: boolean}} Frame */
const byId = (/** @type {string} */ id) => document.getElementById(id);
const profile = JSON.parse(byId("data").textContent);
const blocks = profile.blocks.map((block, index) => ({ ...block, block: index }));
const routines = (profile.routines ?? []).map((routine, index) => ({ ...routine, index }));
const total = profile.total.cycles;
const several = profile.by_processor.length > 1;
const processorOf = row => (profile.first_processor ?? 0) + row.processor;
const MOST_ROWS = 500, FRAME_HEIGHT = 20, HEAT_COLUMNS = 32, HEAT_ROWS = 16;

// A compiled program's parts, each with the start of its procedures' names and of its range of hues.
const PARTS = [{ prefix: "", hue: 6 }, { prefix: "run-time/", hue: 180 }, { prefix: "control/", hue: 250 }];
const compiled = Boolean(profile.by_part);

/** @type {(tag: string, properties?: object, ...children: (Node | string)[]) => HTMLElement} */
function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

const grouped = (/** @type {number} */ count) => count.toLocaleString("en");
const share = (/** @type {number} */ cycles) => (total ? 100 * cycles / total : 0).toFixed(1) + "%";
const seconds = (/** @type {number} */ cycles) => (cycles / profile.cycles_per_second).toFixed(6);
const link = (/** @type {Row} */ row) =>
  blocks[row.block] ? make("a", { href: "#block-" + row.block }, row.name) : row.name;
/** @type {(title: string, key?: string) => Column} */
const field = (title, key = title) => [title, row => row[key] ?? ""];
/** @type {(key: string) => Column} */
const shareOf = key => ["share", row => row[key], row => share(row[key])];
/** @type {(key: string) => Column} */
const secondsOf = key => ["seconds", row => row[key] ?? 0, row => row[key] ? seconds(row[key]) : ""];
/** @type {(title: string) => Column[]} */
const named = title => [[title, row => row.name, link], ...(several ? [["processor", processorOf]] : [])];

/** @type {Column} */
const whereIs = ["line", row => row.line ? `${profile.sources[row.file]?.name.split("/").pop()}:${row.line}` : ""];

/** A table that sorts by the column whose heading is clicked.
 * @type {(rows: Row[], columns: Column[], decorate?: (line: HTMLElement, row: Row) => void,
 *         mostRows?: number) => HTMLElement} */
function table(rows, columns, decorate = () => {}, mostRows = MOST_ROWS) {
  const kinds = columns.map(([, value]) => rows.some(row => typeof value(row) === "number") ? "number" : "");
  const body = make("tbody");
  const fill = shown => body.replaceChildren(...shown.slice(0, mostRows).map(row => {
    const line = make("tr", {}, ...columns.map(([, value, show], i) => make("td", { className: kinds[i] },
      show ? show(row) : typeof value(row) === "number" ? grouped(value(row)) : value(row))));
    decorate(line, row);
    return line;
  }));
  const heads = columns.map(([title, value], i) => make("th", {
    className: kinds[i],
    onclick() {
      const was = heads[i].getAttribute("aria-sort"), down = was ? was === "ascending" : kinds[i];
      heads.forEach(head => head.removeAttribute("aria-sort"));
      heads[i].setAttribute("aria-sort", down ? "descending" : "ascending");
      fill([...rows].sort((a, b) => ((value(a) > value(b)) - (value(a) < value(b))) * (down ? -1 : 1)));
    },
  }, make("button", {}, title)));
  fill(rows);
  return make("table", {}, make("thead", {}, make("tr", {}, ...heads)), body,
    ...(rows.length > mostRows ? [make("caption", { className: "dim" }, `${mostRows} of ${grouped(rows.length)} rows`)] : []));
}

const chosen = () => Number(/^#block-(\d+)$/.exec(location.hash)?.[1] ?? 0);

function drawBlocks() {
  const wanted = byId("filter").value.toLowerCase();
  byId("blocks").replaceChildren(table(
    blocks.filter(block => `${block.name} ${block.place}`.toLowerCase().includes(wanted)),
    [...named("block"), ...(compiled ? [whereIs] : []), field("place"), shareOf("cycles"), field("cycles"), field("executions"), field("steps"),
     secondsOf("cycles")],
    (line, block) => {
      line.dataset.block = block.block;
      line.classList.toggle("chosen", block.block === chosen());
    }));
}

function drawCode() {
  const block = blocks[chosen()];
  if (!block) return;
  const source = row => profile.sources[row.file]?.lines[row.line] ?? "";
  const file = profile.sources[block.file]?.name.split("/").pop() ?? "";
  const code = block.code.map((row, i) => {
    const repeated = i && block.code[i - 1].line === row.line && block.code[i - 1].file === row.file;
    return { ...row, source: repeated || !row.line ? "" : `${String(row.line).padStart(4)} ${source(row)}` };
  });
  const most = code.reduce((cycles, row) => Math.max(cycles, row.cycles), 1);
  const edges = (title, near, far) => {
    const found = profile.edges.filter(edge => edge[near] === block.block && blocks[edge[far]]).slice(0, 12);
    return found.length ? make("p", { className: "dim" }, title, ...found.flatMap((edge, i) =>
      [i ? ", " : "", link(blocks[edge[far]]), ` (${edge.kind}, ${grouped(edge.count)})`])) : "";
  };
  byId("code-title").replaceChildren("Code of " + block.name, make("small", {}, file));
  byId("code").replaceChildren(
    table(code, [field("cycles"), field("place"), field("operation", "text"), field("source")], (line, row) => {
      line.style.background = `linear-gradient(to right, var(--bar) ${100 * row.cycles / most}%, transparent 0)`;
    }),
    block.operations ? make("p", {}, `These are the first ${grouped(code.length)} of ${grouped(block.operations)} operations.`) : "",
    edges("From ", "to", "from"), edges("To ", "from", "to"));
  for (const line of document.querySelectorAll("#blocks tbody tr"))
    line.classList.toggle("chosen", Number(line.dataset.block) === block.block);
  drawTranslation();
}

const STAGES = { ir: "guest operations and their IR", passes: "after the passes", llvm: "LLVM's IR", host: "host instructions" };

// The chosen block as it stands in the region that ran most, of those that held it.
function drawTranslation() {
  const all = profile.translator?.translations, stage = byId("stage").value, block = blocks[chosen()];
  const holds = version => version.blocks.includes(block.block);
  const region = all?.find(translation => translation.versions.some(holds));
  byId("region").textContent = region ? `${region.title}; it also keeps the counts for this profile` : "";
  if (!region) {
    byId("translation").textContent = all ? "This block was not translated, or is too cold for its translation to have been kept."
      : "This profile holds no translations. Make the page straight from a run under jit or eager, or save JSON with --annotate.";
    return;
  }
  // A block of IR may begin before the chosen block or within it. Those that have its start come first.
  const hasStart = version => version.ir.some(line => line.startsWith(`; ${block.place} `));
  const versions = region.versions.filter(holds).sort((a, b) => hasStart(b) - hasStart(a));
  const lines = stage === "ir" ? versions.flatMap(version => [version.place + ":", ...version.ir]) : region[stage] ?? [];
  const isEntry = line => stage === "ir" ? line.startsWith(`; ${block.place} `) : line.endsWith(versions[0].place + ":");
  byId("translation").replaceChildren(...lines.map(line => isEntry(line) ? make("b", {}, line + "\n") : line + "\n"));
  byId("translation").scrollTop = (byId("translation").querySelector("b")?.offsetTop ?? 0) - 4;
}

/** @param {number} index */
function drawCalls(index) {
  const routine = routines[index];
  if (!routine) return;
  const side = (title, near, far) => {
    const rows = profile.calls.filter(call => call[near] === index && routines[call[far]])
      .map(call => ({ ...call, name: routines[call[far]].name }));
    const name = row => make("a", { href: "#", onclick() { drawCalls(row[far]); return false; } }, row.name);
    return table(rows, [[title, row => row.name, name], ["from", whereIs[1], row => link({ ...row, name: whereIs[1](row) || (blocks[row.block]?.place ?? "") })],
      shareOf("cycles"), field("cycles"), secondsOf("cycles"), field("calls", "count")]);
  };
  byId("routine").value = index;
  byId("routine-cost").textContent = `${share(routine.inclusive_cycles)} in all, and ${share(routine.exclusive_cycles)} its own; ` +
    "a recursive call's cycles are with the call that began the recursion";
  byId("callers").replaceChildren(side("caller", "to", "from"));
  byId("callees").replaceChildren(side("callee", "from", "to"));
}

function offerCalls() {
  byId("routine").append(...routines.map(routine => make("option", { value: routine.index },
    routine.name + (several ? ` (processor ${processorOf(routine)})` : ""))));
  byId("routine").onchange = () => drawCalls(Number(byId("routine").value));
  byId("calls-section").hidden = false;
  drawCalls(0);
}

function drawParts() {
  const swatch = (i, style = {}) => {
    const element = make("i");
    Object.assign(element.style, { background: `hsl(${PARTS[i % PARTS.length].hue + 23} 88% 70%)` }, style);
    return element;
  };
  byId("parts").hidden = false;
  byId("parts").append(
    make("div", {}, ...profile.by_part.map((part, i) => swatch(i, { flex: part.cycles / total }))),
    make("p", {}, ...profile.by_part.map((part, i) => make("span", {}, swatch(i), `${part.name} ${share(part.cycles)}` +
      (part.waiting_cycles ? ` (waiting ${share(part.waiting_cycles)})` : "")))));
}

// Every line that the profile has of one file, scrolled to the dearest.
function drawSource() {
  const file = Number(byId("source-file").value);
  const costs = new Map(profile.by_line.filter(row => row.file === file).map(row => [row.line, row]));
  const rows = Object.entries(profile.sources[file]?.lines ?? {})
    .map(([line, text]) => ({ ...costs.get(Number(line)), line: Number(line), text: text.trimEnd() }));
  const most = rows.reduce((cycles, row) => Math.max(cycles, row.cycles ?? 0), 1);
  const shareIfAny = (title, key) => [title, row => row[key] ?? 0, row => row[key] ? share(row[key]) : ""];
  const countIfAny = key => [key, row => row[key] ?? 0, row => row[key] ? grouped(row[key]) : ""];
  let dearest;
  byId("source").replaceChildren(table(rows, [
    shareIfAny("share", "cycles"), countIfAny("cycles"), secondsOf("cycles"), countIfAny("executions"),
    ...(profile.routines ? [shareIfAny("in calls", "called_cycles")] : []),
    ["line", row => row.line, row => link({ block: row.block, name: String(row.line) })], field("source", "text"),
  ], (line, row) => {
    if (row.cycles)
      line.lastChild.style.background = `linear-gradient(to right, var(--bar) ${100 * row.cycles / most}%, transparent 0)`;
    line.lastChild.classList.toggle("dim", !row.cycles);
    if (row.cycles === most) dearest = line;
  }, Infinity));
  byId("source").scrollTop = (dearest?.offsetTop ?? 0) - byId("source").clientHeight / 2;
}

// The program's own files come first.
function offerSources() {
  const files = [...new Set(profile.by_line.map(row => row.file))].filter(file => profile.sources[file])
    .sort((a, b) => Boolean(profile.sources[a].system) - Boolean(profile.sources[b].system));
  byId("source-file").append(...files.map(file => make("option", { value: file }, profile.sources[file].name)));
  byId("source-file").onchange = drawSource;
  byId("source-section").hidden = false;
}

/** The root of the flame graph. Frames come widest first, and so each after its parent.
 * @returns {Frame} */
function gatherFrames() {
  const frames = [];
  for (const [parent, name, cycles] of profile.flame.frames) {
    const frame = { name: profile.flame.names[name], cycles, parent: frames[parent], children: [] };
    if (several && frame.parent && !parent) // The folded stacks name a processor by its index.
      frame.name = "processor " + processorOf({ processor: Number(frame.name.split("-")[1]) });
    frame.parent?.children.push(frame);
    frames.push(frame);
  }
  profile.flame.frames.forEach(([, , , cycles], i) => {
    if (cycles) frames[i].children.push({ name: "(folded)", cycles, parent: frames[i], children: [], folded: true });
  });
  return frames[0];
}
const root = gatherFrames();

const isSought = (/** @type {Frame} */ frame) =>
  frame.parent && byId("search").value && frame.name.toLowerCase().includes(byId("search").value.toLowerCase());
/** A match within a match counts once.
 * @type {(frame: Frame) => number} */
const cyclesSought = frame => isSought(frame) ? frame.cycles : frame.children.reduce((sum, child) => sum + cyclesSought(child), 0);

/** The index of the routine that a frame is, or lies in; or -1.
 * @param {Frame} frame */
function routineOf(frame) {
  const path = [];
  for (; frame.parent; frame = frame.parent) path.push(frame.name);
  const isOwn = routine => !several || path.at(-1) === "processor " + processorOf(routine);
  return path.map(name => routines.findIndex(routine => routine.name.replaceAll(";", ":") === name && isOwn(routine)))
    .find(index => index >= 0) ?? -1;
}

/** @param {Frame} focus */
function drawFlame(focus) {
  const boxes = [], above = [];
  let deepest = 0;
  const box = (frame, depth, left, width) => {
    const hue = [...frame.name].reduce((hash, letter) => (hash * 31 + letter.codePointAt(0)) % 47, 0);
    const isLine = compiled && !frame.children.length && /:\d+$/.test(frame.name);
    const owner = isLine ? frame.parent.name : frame.name;
    const part = compiled ? PARTS.findLast(({ prefix }) => owner.startsWith(prefix)) : PARTS[0];
    const element = make("div", {
      title: `${frame.name}: ${grouped(frame.cycles)} cycles, ${seconds(frame.cycles)} s, ${share(frame.cycles)}`,
      className: isSought(frame) ? "found" : "",
      onclick() {
        drawFlame(frame);
        drawCalls(routineOf(frame));
      },
    }, frame.name);
    Object.assign(element.style, { left: left + "%", width: width + "%", bottom: depth * FRAME_HEIGHT + "px",
                                   background: frame.folded ? "#ccc" : `hsl(${hue + part.hue} 88% ${isLine ? 86 : part === PARTS[0] ? 70 : 78}%)` });
    deepest = Math.max(deepest, depth);
    boxes.push(element);
  };
  const tree = (frame, depth, left) => {
    const width = focus.cycles ? 100 * frame.cycles / focus.cycles : 100;
    if (width < 0.1) return width;
    box(frame, depth, left, width);
    for (const child of frame.children)
      left += tree(child, depth + 1, left);
    return width;
  };
  for (let frame = focus.parent; frame; frame = frame.parent) above.unshift(frame);
  above.forEach((frame, depth) => box(frame, depth, 0, 100));
  tree(focus, above.length, 0);
  const wanted = byId("search").value, found = cyclesSought(root);
  byId("found").textContent = !wanted ? "" : found ? `${share(found)} matched, ${seconds(found)} s` : "nothing matched";
  byId("search").oninput = () => drawFlame(focus);
  byId("flame").replaceChildren(...boxes);
  byId("flame").style.height = (deepest + 1) * FRAME_HEIGHT + "px";
}

/** @type {(label: string, cells: HTMLElement[]) => HTMLElement} */
const strip = (label, cells) =>
  make("div", { className: "strip" }, make("span", {}, label), make("div", { className: "cells" }, ...cells));

// Only the rows that hold code which ran are drawn, with as few words in a cell as will fit.
function drawHeat() {
  const code = blocks.flatMap(block => block.code.map(row => ({ ...row, block: block.block })));
  let words = 1;
  const rowOf = row => Math.floor(row.word / words / HEAT_COLUMNS);
  while (new Set(code.map(rowOf)).size > HEAT_ROWS) words *= 2;
  const cells = new Map(), firsts = new Map();
  for (const row of code) {
    const at = Math.floor(row.word / words);
    if (!cells.has(at)) cells.set(at, { ...row, cycles: 0 });
    cells.get(at).cycles += row.cycles;
    if (!(firsts.get(rowOf(row))?.word <= row.word)) firsts.set(rowOf(row), row);
  }
  const most = [...cells.values()].reduce((cycles, cell) => Math.max(cycles, cell.cycles), 1);
  const drawCell = cell => {
    if (!cell) return make("i");
    const heat = (cell.cycles / most) ** 0.4;
    const element = make("a", { href: "#block-" + cell.block,
      title: `${cell.place} ${blocks[cell.block].name}: ${grouped(cell.cycles)} cycles, ${share(cell.cycles)}` });
    element.style.background = `hsl(${52 - 52 * heat} 90% ${82 - 38 * heat}%)`;
    return element;
  };
  byId("heat").append(
    ...[...firsts.keys()].sort((a, b) => a - b).map(line => strip(firsts.get(line).place.replace(/:\d+$/, ""),
      Array.from({ length: HEAT_COLUMNS }, (_, i) => drawCell(cells.get(line * HEAT_COLUMNS + i))))),
    make("div", { className: "axis dim" },
      `A cell is ${words} word${words > 1 ? "s" : ""}; a row is named by its first that ran.`));
}

function drawTimeline() {
  const span = profile.cycles - profile.first_cycle, slot = profile.slot_cycles;
  const bars = (label, slots, full, colour, unit) => strip(label, slots.map((amount, i) => {
    const bar = make("i", { title: `cycle ${grouped(profile.first_cycle + i * slot)}: ${grouped(amount)} ${unit}` });
    Object.assign(bar.style, { background: colour,
      height: (amount ? Math.max(8, Math.min(100, 100 * amount / full(i))) : 0) + "%" });
    return bar;
  }));
  const time = cycle => `${+(cycle / profile.cycles_per_second).toPrecision(3)} s`;
  byId("timeline").append(
    ...profile.by_processor.map(row => bars("processor " + processorOf(row), row.timeline,
      i => Math.min(slot, span - i * slot), "#4a90d9", "cycles at work")),
    ...profile.units.map(unit => bars(unit.name, unit.timeline, () => Math.max(...unit.timeline), "#3fa873", "transfers")),
    make("div", { className: "axis dim" }, make("span", {}, time(profile.first_cycle)), make("span", {}, time(profile.cycles))));
}

/** @type {(title: string, rows: Row[] | undefined, columns: Column[]) => void} */
function section(title, rows, columns) {
  if (rows?.length)
    byId("more").append(make("section", {}, make("h2", {}, title), make("div", { className: "scroll" }, table(rows, columns))));
}

function drawTables() {
  const rounded = value => Math.round(10 * value) / 10;
  section("Routines", profile.routines, [...named("routine"), ...(compiled ? [whereIs] : []), shareOf("inclusive_cycles"),
    field("inclusive", "inclusive_cycles"), secondsOf("inclusive_cycles"), field("exclusive", "exclusive_cycles"), field("calls")]);
  section("Loops", profile.loops, [...named("loop"), ...(compiled ? [whereIs] : []), shareOf("cycles"), field("cycles"), secondsOf("cycles"), field("entries"),
    ["trips each", row => rounded(row.trips / row.entries)], field("depth")]);
  section("Operations", profile.by_operation, [field("operation", "name"), shareOf("cycles"), field("cycles"), field("steps")]);
  section("Processors", profile.by_processor, [["processor", processorOf], field("cycles"), field("control state", "control_cycles"),
    field("waiting", "waiting_cycles"), field("idle", "idle_cycles")]);
  section("Units", profile.units, [field("unit", "name"), field("kind"), field("transfers"), field("read"), field("written")]);
  section("Interrupts", profile.interrupts, [field("cause", "name"), field("count")]);
  section("Host time", profile.host?.parts, [field("part", "name"), field("seconds")]);
  section("Translated regions", profile.translator?.regions, [field("region", "name"), field("tier"), field("entries"),
    field("bytes"), ["compile ms", row => rounded(1000 * row.compile_seconds)], field("again", "retranslations"),
    field("overwritten"), ["commonest exit", row => row.exits[0]?.reason ?? ""]]);
  section("What kept the run out of translated code", profile.translator?.obstacles,
    [...named("block"), field("interpreted", "interpreted_steps"), field("exits"), field("reason")]);
}

const program = profile.program ?? profile.sources.find(source => !source.system)?.name;
document.title = byId("title").textContent = (program ? program.split("/").pop() + ": " : "") + `${profile.machine} profile`;
byId("time").textContent = profile.time + ".";
byId("left-out").hidden = !profile.left_out.length;
byId("left-out").textContent = "Folded to keep this page small. It has the greatest " +
  profile.left_out.map(({ what, kept, all }) => `${grouped(kept)} of ${grouped(all)} ${what}`).join(", ") +
  ". Shares are still of the whole run, and the other formats have everything.";
byId("stage").append(...Object.entries(STAGES).map(([value, text]) => make("option", { value }, text)));
byId("stage").onchange = drawTranslation;
byId("summary").textContent = `${grouped(profile.total.steps)} steps and ${grouped(total)} cycles in ` +
  `${grouped(profile.block_count)} blocks` + (profile.total.waiting_cycles ? `; ${share(profile.total.waiting_cycles)} waiting` : "") +
  (profile.idle_cycles ? `; ${grouped(profile.idle_cycles)} more cycles idle` : "");
byId("filter").oninput = drawBlocks;
window.onhashchange = () => {
  drawCode();
  byId("code").scrollIntoView({ block: "nearest" });
};
if (compiled) drawParts();
if (profile.calls?.length) offerCalls();
if (profile.by_line.length) {
  offerSources();
  drawSource();
}
drawFlame(root);
drawBlocks();
drawCode();
drawHeat();
drawTimeline();
drawTables();
