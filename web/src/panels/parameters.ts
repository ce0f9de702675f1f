// The panel with a slider, switch, choice or field for each parameter.

import { copyToClipboard } from "../clipboard";
import { byId, byIdAs, createElement, setChildren, showToast } from "../dom";
import type { Literal, ParameterState } from "../protocol";
import type { Session } from "../session";

const INCREMENTS_BY_KEY: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

interface Control {
  input: HTMLElement;
  update(parameter: ParameterState): void;
}

function formatValue(value: Literal): string {
  if (!Array.isArray(value)) return String(value);
  if (typeof value[0] === "number") return `(${value.join(", ")})`;
  return value.length === 1 ? "1 point" : `${value.length} points`;
}

function slider(session: Session, parameter: number): Control {
  const input = createElement("input", { type: "range", min: "0", max: "1", step: "any" });
  const output = createElement("output");
  input.oninput = () => {
    session.change({ kind: "slide", parameter, fraction: input.valueAsNumber });
  };
  input.onkeydown = (event) => {
    const increments = INCREMENTS_BY_KEY[event.key];
    if (increments === undefined) return;
    event.preventDefault();
    session.change({ kind: "nudge", parameter, increments });
  };
  return {
    input: createElement("span", { className: "slider" }, input, output),
    update({ fraction, value }) {
      input.valueAsNumber = fraction ?? 0;
      input.ariaValueText = output.value = formatValue(value);
    },
  };
}

function controlFor(session: Session, initial: ParameterState, parameter: number): Control {
  const set = (value: Literal | undefined) => {
    if (value !== undefined) session.change({ kind: "set", parameter, value });
  };
  if (initial.fraction !== null) return slider(session, parameter);
  if (initial.choices.length) {
    const options = initial.choices.map((choice) =>
      createElement("option", {}, formatValue(choice)),
    );
    const input = createElement("select", {}, ...options);
    input.onchange = () => {
      set(initial.choices[input.selectedIndex]);
    };
    const texts = initial.choices.map((choice) => JSON.stringify(choice));
    return {
      input,
      update: (it) => (input.selectedIndex = texts.indexOf(JSON.stringify(it.value))),
    };
  }
  if (Array.isArray(initial.value)) {
    const input = createElement("output");
    return { input, update: ({ value }) => (input.value = formatValue(value)) };
  }
  const isSwitch = typeof initial.value === "boolean";
  const input = createElement(
    "input",
    isSwitch ? { type: "checkbox", role: "switch" } : { type: "text" },
  );
  input.oninput = () => {
    set(isSwitch ? input.checked : input.value);
  };
  const update = ({ value }: ParameterState) => {
    if (isSwitch) input.checked = value === true;
    else if (document.activeElement !== input) input.value = formatValue(value);
  };
  return { input, update };
}

/** Keeps a control for each of the session's parameters in `parent`. */
export function showControls(session: Session, parent: HTMLElement): void {
  let shownLayout = "";
  let controls: Control[] = [];
  session.controls.subscribe((state) => {
    const parameters = state?.parameters ?? [];
    const layout = JSON.stringify(
      parameters.map((it) => [it.name, it.choices, typeof it.value, it.fraction === null]),
    );
    // A control that is recreated would lose the drag or the focus.
    if (layout !== shownLayout) {
      shownLayout = layout;
      controls = parameters.map((parameter, index) => controlFor(session, parameter, index));
      const rows = controls.map(({ input }, index) =>
        createElement("label", {}, createElement("code", {}, parameters[index]?.name ?? ""), input),
      );
      setChildren(parent, ...rows);
    }
    parameters.forEach((parameter, index) => controls[index]?.update(parameter));
  });
}

export function setUpParameters(session: Session): void {
  showControls(session, byId("controls"));
  session.controls.subscribe((state) => {
    const { parameters = [], flags = "" } = state ?? {};
    byId("parameters").hidden = !parameters.length;
    for (const id of ["reset", "write-values", "flags"])
      byIdAs(id, HTMLButtonElement).disabled = !flags;
  });
  byId("flags").onclick = async () => {
    const flags = session.controls.value?.flags ?? "";
    showToast((await copyToClipboard({ "text/plain": flags })) ? `Copied ${flags}` : flags);
  };
}
