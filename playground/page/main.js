// Ties the page together: edits and commands go to the server, and its replies go to the panes.

import { Connection } from "./connection.js";
import { request } from "./transport.js";
import { Controls } from "./controls.js";
import { notify } from "./dom.js";
import { Editor } from "./editor.js";
import { MachinePanes } from "./machine.js";
import { Menu } from "./menu.js";
import { OutputPane } from "./output.js";
import { showProblems } from "./problems.js";
import { NO_STAGES, StagePanes } from "./stages.js";
import { setUpView } from "./view.js";
import { firstProgram, forgetLink, remember } from "./work.js";

/** @import { Command, Moment, Next, Reply, Setup } from "./protocol.js" */

/** How long the keys must rest before the text is compiled. */
const TYPING_MILLISECONDS = 150;

setUpView();
/** @type {Setup} */
const setup = await request("setup");

let stages = NO_STAGES;
/** @type {Next | null} The instruction that is about to run. */
let next = null;
/** The text that the server has compiled. Replies about it are of no use once it is edited. */
let loadedText = "";
/** Whether the server has yet to be sent the program as it is now. */
let isStale = true;
let typingTimer = 0;
/** @type {Command | null} The latest load that came from the menu, and not from typing. */
let menuLoad = null;

const connection = new Connection(onReply, onFailure);
const editor = new Editor({
  edit: onEdit,
  point: (range) => stagePanes.point(range, "source"),
  toggleBreakpoint: () => send({ do: "break", lines: editor.breakpoints }),
});
/** @type {StagePanes} */
const stagePanes = new StagePanes(editor);
const machinePanes = new MachinePanes(send);
const outputPane = new OutputPane(send, () => showNext(true));
const controls = new Controls({ send, restart: load, isBusy: () => connection.busy });
const menu = new Menu(setup, editor, () => {
  save();
  menuLoad = load();
});
menu.open(firstProgram(setup));

function save() {
  controls.stopAutoplay();
  forgetLink();
  remember("work", menu.program);
}

function onEdit() {
  save();
  isStale = true;
  clearTimeout(typingTimer);
  typingTimer = setTimeout(load, TYPING_MILLISECONDS);
}

/** Compiles the program, and starts a new run of it. Gives the command that was sent. */
function load() {
  clearTimeout(typingTimer);
  isStale = false;
  /** @type {Command} */
  const command = { do: "load", ...menu.program };
  connection.send(command);
  if (editor.breakpoints.length > 0) connection.send({ do: "break", lines: editor.breakpoints });
  return command;
}

/** @param {Command} command */
function send(command) {
  if (isStale) load();
  connection.send(command);
}

/**
 * @param {Reply} reply
 * @param {Command} command
 */
function onReply({ stages: newStages, moment, refusal }, command) {
  if (refusal) notify(`Not done: ${refusal}.`);
  if (command.do === "load") loadedText = command.text;
  if (loadedText !== menu.program.text) return;

  if (newStages) {
    stages = newStages;
    stagePanes.show(stages, loadedText);
    outputPane.clear();
  } else if (!moment && !stages.problems.some((it) => it.severity === "error")) {
    notify("The server no longer has this tab's run, so it starts again.");
    controls.stopAutoplay();
    load();
    return;
  }
  // The debugger moves a breakpoint to the next line that has code.
  const isLatest = command.do === "break" && String(command.lines) === String(editor.breakpoints);
  if (moment && isLatest) editor.breakpoints = moment.breakpoints;
  // Another program, target or -O gives other code, in which the old place means nothing.
  // Typing loads too, but the panes must then stay where the user has put them.
  show(moment, command === menuLoad || !["load", "break", "watch"].includes(command.do));
}

/**
 * @param {Moment | null} moment
 * @param {boolean} hasMoved Whether the panes are to scroll to where the run stands.
 */
function show(moment, hasMoved) {
  const problems = [...(moment?.problems ?? []), ...stages.problems];
  next = moment?.next ?? null;
  showProblems(problems, editor);
  editor.show(stages.tokens, problems, next);
  machinePanes.show(moment);
  outputPane.show(moment);
  controls.show(moment, "The program has errors");
  showNext(hasMoved && moment?.status !== "running");
}

/** @param {boolean} scroll Whether the source and the stages are to scroll to it. */
function showNext(scroll) {
  if (scroll) stagePanes.point(null);
  if (scroll && next?.range) editor.reveal(next.range);
  stagePanes.showNext(next, scroll);
}

/** @param {Error} error */
function onFailure(error) {
  isStale = true;
  controls.show(null, `Not done: ${error.message}`);
}
