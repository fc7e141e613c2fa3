import type { LucideIcon } from "lucide-preact";
import type { VNode } from "preact";

interface Props {
  icon: LucideIcon;
  label: string;
  shortcut?: string;
  pressed?: boolean;
  disabled?: boolean;
  onClick: () => void;
}

export function IconButton({ icon: Icon, label, shortcut, pressed, ...rest }: Props): VNode {
  return (
    <button
      type="button"
      class="button icon"
      aria-label={label}
      aria-pressed={pressed}
      title={shortcut ? `${label} (${shortcut})` : label}
      {...rest}
    >
      <Icon />
    </button>
  );
}
