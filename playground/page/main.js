// Ties the page together: edits and commands go to the handler, and its replies go to the panes.

import { breakCommand } from "./breakpoints.js";
import { Connection } from "./connection.js";
import { Controls } from "./controls.js";
import { find, notify } from "./dom.js";
import { programOf } from "./draft.js";
import { Editor } from "./editor.js";
import { copyLink, forgetLink, takeLink } from "./links.js";
import { MachinePanes } from "./machine.js";
import { Menu } from "./menu.js";
import { OutputPane } from "./output.js";
import { showProblems } from "./problems.js";
import { setUpRewriting } from "./rewrite.js";
import { NO_STAGES, StagePanes } from "./stages.js";
import { request } from "./transport.js";
import { setUpView } from "./view.js";
import { WhyPane } from "./why.js";
import { Work } from "./work.js";

/** @import { Command, Moment, Reply, Setup } from "./protocol.js" */

/** How long the keys must rest before the text is compiled. */
const TYPING_MILLISECONDS = 150;
/** The commands that leave the run where it is. */
const STILL = ["break", "show", "watch", "why"];
/** The commands that set up a run. One that has failed would only fail again. */
const SETTING_UP = ["load", "show", "break", "input", "endInput"];

setUpView();
/** @type {Setup} */
const setup = await request("setup").catch((error) => {
  find("status").textContent = `The playground cannot start: ${error.message}`;
  throw error;
});

let stages = NO_STAGES;
/** @type {Moment | null} The one that is shown. */
let now = null;
/** The text that the handler has compiled. Replies about it are of no use once it is edited. */
let loadedText = "";
/** Whether the handler has yet to be sent the program as it is now. */
let isStale = true;
let typingTimer = 0;
/** @type {WeakSet<Command>} Those that typing has caused. The panes stay where they are for them. */
const quiet = new WeakSet();

const connection = new Connection(onReply, onFailure);
const work = new Work(setup);
const editor = new Editor({
  edit: onEdit,
  open: onOpen,
  point: (range) => stagePanes.point(range, "source"),
  changeBreakpoints: () => {
    save();
    send(breakCommand(editor.draft.breakpoints));
  },
});
/** @type {StagePanes} */
const stagePanes = new StagePanes(setup, editor, send);
const whyPane = new WhyPane(send, stagePanes.pointer("why"));
const machinePanes = new MachinePanes(send);
const outputPane = new OutputPane(send, () => showNext(true));
const controls = new Controls({ send, runAnew: load, restart, isBusy: () => connection.busy });
const menu = new Menu(setup, editor, work, startOver);
setUpRewriting(editor);
find("link").addEventListener("click", share);
addEventListener("hashchange", () => {
  const link = takeLink();
  if (link) open(link);
});
const firstLink = takeLink();
open({ draft: work.first(firstLink?.draft), step: firstLink?.step ?? 0 });

/** @param {import("./links.js").Link} link */
function open({ draft, step }) {
  editor.open(draft);
  if (step > 0) send({ do: "toStep", step });
}

function share() {
  const run = isStale ? null : now;
  const given = run && { input: run.input.join(""), inputEnded: run.inputEnded };
  void copyLink({ draft: { ...editor.draft, ...given }, step: run?.step ?? 0 });
}

function save() {
  forgetLink();
  work.save(editor.draft);
}

function onOpen() {
  work.leave();
  startOver();
}

function onEdit() {
  controls.stopAutoplay();
  save();
  isStale = true;
  document.body.classList.add("typing");
  clearTimeout(typingTimer);
  typingTimer = setTimeout(() => load(true), TYPING_MILLISECONDS);
}

function restart() {
  editor.amend({ input: "", inputEnded: false });
  startOver();
}

function startOver() {
  controls.stopAutoplay();
  save();
  menu.show();
  load();
}

/** Compiles the program, and starts a new run of it with its breakpoints and any ready input. */
function load(isQuiet = false) {
  clearTimeout(typingTimer);
  document.body.classList.remove("typing");
  isStale = false;
  const { breakpoints, input, inputEnded } = editor.draft;
  /** @type {Command[]} */
  const commands = [{ do: "load", ...programOf(editor.draft) }];
  if (Object.keys(breakpoints).length > 0) commands.push(breakCommand(breakpoints));
  if (input) commands.push({ do: "input", text: input });
  if (inputEnded) commands.push({ do: "endInput" });
  for (const command of commands) {
    if (isQuiet) quiet.add(command);
    connection.send(command);
  }
  stagePanes.detail.refresh();
}

/** @param {Command} command */
function send(command) {
  if (isStale) load(true);
  connection.send(command);
}

/**
 * @param {Reply} reply
 * @param {Command} command
 */
function onReply({ stages: newStages, detail, moment, why, refusal }, command) {
  if (refusal && !quiet.has(command)) notify(`Not done: ${refusal}.`);
  if (command.do === "load") loadedText = command.text;
  if (loadedText !== programOf(editor.draft).text) return;

  if (newStages) {
    stages = newStages;
    stagePanes.show(stages, loadedText);
    outputPane.clear();
    whyPane.show(null);
    find("fix").hidden = !stages.problems.some((it) => it.severity === "error");
  } else if (!moment && !stages.problems.some((it) => it.severity === "error")) {
    notify("The server no longer has this tab's run, so it starts again.");
    controls.stopAutoplay();
    load();
    return;
  }
  if (command.do === "show") stagePanes.detail.show(detail ?? {}, command.view);
  if (why) whyPane.show(why);
  const isLatest =
    command.do === "break" &&
    JSON.stringify(command) === JSON.stringify(breakCommand(editor.draft.breakpoints));
  if (moment && isLatest) editor.settleBreakpoints(moment);
  show(moment, !quiet.has(command) && !STILL.includes(command.do));
}

/**
 * @param {Moment | null} moment
 * @param {boolean} hasMoved Whether the panes are to scroll to where the run stands.
 */
function show(moment, hasMoved) {
  const problems = [...(moment?.problems ?? []), ...stages.problems];
  now = moment;
  showProblems(problems, editor);
  editor.show(stages.tokens, problems, moment?.next ?? null);
  machinePanes.show(moment);
  outputPane.show(moment);
  controls.show(moment, "The program has errors");
  showNext(hasMoved && moment?.status !== "running");
}

/** @param {boolean} scroll Whether the source and the stages are to scroll to it. */
function showNext(scroll) {
  const next = now?.next ?? null;
  if (scroll) stagePanes.point(null);
  if (scroll && next?.range) editor.reveal(next.range);
  stagePanes.showNext(next, scroll);
}

/**
 * @param {Error} error
 * @param {Command} command
 */
function onFailure(error, command) {
  isStale = true;
  if (error.name === "AbortError" && !SETTING_UP.includes(command.do)) {
    notify(`The run starts again, since ${error.message}. Your text is as it was.`);
    controls.stopAutoplay();
    load();
  } else {
    showProblems([], editor);
    controls.show(null, `Not done: ${error.message}`);
  }
}
