import type { ComponentChildren, VNode } from "preact";

interface Props {
  title: string;
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Section({ title, actions, children }: Props): VNode {
  return (
    <div class="section">
      <div class="row">
        <h2>{title}</h2>
        {actions}
      </div>
      {children}
    </div>
  );
}
