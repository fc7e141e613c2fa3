/** Controls that come with a line to explain them. */

import type { ComponentChildren, VNode } from "preact";
import { useId } from "preact/hooks";

interface Common<T> {
  label: string;
  hint: string;
  value: T;
  onChange: (value: T) => void;
}

interface Labelling {
  id: string;
  "aria-describedby": string;
}

function Setting(props: {
  kind: string;
  label: ComponentChildren;
  hint: string;
  children: (labelling: Labelling) => VNode;
}): VNode {
  const id = useId();
  return (
    <div class={`setting ${props.kind}`}>
      <label for={id}>{props.label}</label>
      {props.children({ id, "aria-describedby": `${id}-hint` })}
      <p id={`${id}-hint`} class="hint">
        {props.hint}
      </p>
    </div>
  );
}

export function Switch(props: Common<boolean | undefined> & { swatch?: VNode }): VNode {
  const label = (
    <>
      {props.label} {props.swatch}
    </>
  );
  return (
    <Setting kind="switch" label={label} hint={props.hint}>
      {(labelling) => (
        <input
          {...labelling}
          type="checkbox"
          checked={props.value ?? false}
          onChange={(event) => props.onChange(event.currentTarget.checked)}
        />
      )}
    </Setting>
  );
}

type Range = [least: number, most: number, step: number];

export function Slider(props: Common<number> & { range: Range; text: string }): VNode {
  const [min, max, step] = props.range;
  return (
    <Setting kind="slider" label={props.label} hint={props.hint}>
      {(labelling) => (
        <>
          <span aria-hidden="true">{props.text}</span>
          <input
            {...labelling}
            {...{ min, max, step }}
            type="range"
            value={props.value}
            aria-valuetext={props.text}
            style={{ "--filled": (props.value - min) / (max - min) }}
            onInput={(event) => props.onChange(event.currentTarget.valueAsNumber)}
          />
        </>
      )}
    </Setting>
  );
}

export function Choice<T>(props: Common<T> & { choices: [T, string][] }): VNode {
  const choose = (index: number) => {
    const chosen = props.choices[index];
    if (chosen) props.onChange(chosen[0]);
  };
  return (
    <Setting kind="choice" label={props.label} hint={props.hint}>
      {(labelling) => (
        <select
          {...labelling}
          value={props.choices.findIndex(([value]) => value === props.value)}
          onChange={(event) => choose(event.currentTarget.selectedIndex)}
        >
          {props.choices.map(([, label], index) => (
            <option key={label} value={index}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Setting>
  );
}
