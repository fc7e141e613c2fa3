import type { VNode } from "preact";

export function Figures({ items }: { items: [label: string, value: string][] }): VNode {
  return (
    <dl class="figures">
      {items.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
