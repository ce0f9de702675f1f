// A slider, switch, choice or field for each parameter.

import { byId, copy, find, make, refill, tell } from "../dom";
import type { Literal, Parameter } from "../protocol";
import type { Session } from "../session";

const NUDGES: Record<string, number> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

interface Control {
  input: HTMLElement;
  show(parameter: Parameter): void;
}

function written(value: Literal): string {
  if (!Array.isArray(value)) return String(value);
  if (typeof value[0] === "number") return `(${value.join(", ")})`;
  return value.length === 1 ? "1 point" : `${value.length} points`;
}

function slider(session: Session, parameter: number): Control {
  const input = make("input", { type: "range", min: "0", max: "1", step: "any" });
  const output = make("output");
  input.oninput = () => {
    session.change({ kind: "slide", parameter, share: input.valueAsNumber });
  };
  input.onkeydown = (event) => {
    const steps = NUDGES[event.key];
    if (steps === undefined) return;
    event.preventDefault();
    session.change({ kind: "nudge", parameter, steps });
  };
  return {
    input: make("span", { className: "slider" }, input, output),
    show({ share, value }) {
      input.valueAsNumber = share ?? 0;
      input.ariaValueText = output.value = written(value);
    },
  };
}

function controlFor(session: Session, known: Parameter, parameter: number): Control {
  const set = (value: Literal | undefined) => {
    if (value !== undefined) session.change({ kind: "set", parameter, value });
  };
  if (known.share !== null) return slider(session, parameter);
  if (known.choices.length) {
    const options = known.choices.map((choice) => make("option", {}, written(choice)));
    const input = make("select", {}, ...options);
    input.onchange = () => {
      set(known.choices[input.selectedIndex]);
    };
    const texts = known.choices.map((choice) => JSON.stringify(choice));
    return { input, show: (it) => (input.selectedIndex = texts.indexOf(JSON.stringify(it.value))) };
  }
  if (Array.isArray(known.value)) {
    const input = make("output");
    return { input, show: ({ value }) => (input.value = written(value)) };
  }
  const isSwitch = typeof known.value === "boolean";
  const input = make("input", isSwitch ? { type: "checkbox", role: "switch" } : { type: "text" });
  input.oninput = () => {
    set(isSwitch ? input.checked : input.value);
  };
  const show = ({ value }: Parameter) => {
    if (isSwitch) input.checked = value === true;
    else if (document.activeElement !== input) input.value = written(value);
  };
  return { input, show };
}

export function showParameters(session: Session): void {
  let [layout, controls]: [string, Control[]] = ["", []];
  session.controls.follow((state) => {
    const { parameters = [], flags = "" } = state ?? {};
    const kinds = parameters.map((it) => [it.name, it.choices, typeof it.value]);
    // A control that is made again would lose the drag or the focus.
    if (layout !== (layout = JSON.stringify(kinds))) {
      controls = parameters.map((parameter, at) => controlFor(session, parameter, at));
      const rows = controls.map(({ input }, at) =>
        make("label", {}, make("code", {}, parameters[at]?.name ?? ""), input),
      );
      refill(byId("controls"), ...rows);
    }
    parameters.forEach((parameter, at) => controls[at]?.show(parameter));
    byId("parameters").hidden = !parameters.length;
    for (const id of ["reset", "flags"]) find(id, HTMLButtonElement).disabled = !flags;
  });
  byId("flags").onclick = () => {
    const flags = session.controls.value?.flags ?? "";
    tell(copy(null, flags) ? `Copied ${flags}` : flags);
  };
}
