import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { rounded } from "../../format";
import { refusal } from "../../state/store";

type Props = {
  label: string;
  /** What it belongs to, for those who cannot see where it stands. */
  owner?: string;
  unit?: string;
  value: number | undefined;
  decimals?: number;
} & (
  | { placeholder?: undefined; onChange: (value: number) => void }
  /** With a placeholder it may be left empty. */
  | { placeholder: string; onChange: (value: number | undefined) => void }
);

/** An exact number, which takes effect on Enter or on leaving the field. */
export function NumberField(props: Props): VNode {
  const { label, owner, unit, value, decimals = 3, placeholder } = props;
  const name = owner ? `${owner} ${label}` : label;
  const typed = useSignal<string | undefined>(undefined);
  const commit = () => {
    const text = typed.value?.trim().replace(",", ".").replace("−", "-");
    typed.value = undefined;
    if (text === "" && props.placeholder !== undefined) props.onChange(undefined);
    else if (text && Number.isFinite(Number(text))) props.onChange(Number(text));
    else if (text) refusal.value = `${name}: “${text}” is not a number; give digits and no unit.`;
  };
  return (
    <label class="field">
      <span>{label}</span>
      <span class="box">
        <input
          type="text"
          aria-label={name}
          autocomplete="off"
          spellcheck={false}
          placeholder={placeholder}
          value={typed.value ?? (value === undefined ? "" : rounded(value, decimals))}
          onInput={(event) => {
            typed.value = event.currentTarget.value;
          }}
          onChange={commit}
        />
        {unit && <small>{unit}</small>}
      </span>
    </label>
  );
}
