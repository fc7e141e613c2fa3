import { useSignal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useRef } from "preact/hooks";

interface Props {
  id: string;
  heading: string;
  items: { label: string; detail?: string; disabled?: boolean; action: () => void }[];
  /** The content of the button that opens it. */
  children: ComponentChildren;
}

/** A button that discloses a list of actions. */
export function Menu({ id, heading, items, children }: Props): VNode {
  const open = useSignal(false);
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    const close = (event: Event) => {
      const inside = button.current?.parentElement?.contains(event.target as Node);
      if (event instanceof KeyboardEvent ? event.key === "Escape" : !inside) open.value = false;
    };
    const kinds = ["pointerdown", "focusin", "keydown"];
    for (const kind of kinds) addEventListener(kind, close);
    return () => {
      for (const kind of kinds) removeEventListener(kind, close);
    };
  }, []);
  const choose = (action: () => void) => {
    open.value = false;
    button.current?.focus();
    action();
  };
  return (
    <div id={id} class="menu">
      <button
        type="button"
        class="button"
        aria-expanded={open.value}
        ref={button}
        onClick={() => {
          open.value = !open.value;
        }}
      >
        {children}
      </button>
      {open.value && (
        <div class="items floating">
          <p>{heading}</p>
          {items.map(({ label, detail, disabled, action }) => (
            <button
              key={label + detail}
              type="button"
              class="button"
              disabled={disabled}
              onClick={() => choose(action)}
            >
              {label} <small>{detail}</small>
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
