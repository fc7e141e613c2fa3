import { Minus, Plus } from "lucide-preact";
import type { VNode } from "preact";
import { IconButton } from "../../controls/IconButton";
import { NumberField } from "../../controls/NumberField";

export type Corner = [number, number];

interface Props {
  /** What one is called. */
  noun: string;
  corners: Corner[];
  /** It cannot do with fewer. */
  least: number;
  onMove: (index: number, to: Corner) => void;
  onAdd: (after: number) => void;
  onRemove: (index: number) => void;
  /** A further field for each. */
  more?: (index: number, owner: string) => VNode;
}

/** A list of corners, each with its numbers. */
export function Corners({ noun, corners, least, onMove, onAdd, onRemove, more }: Props): VNode {
  return (
    <details>
      <summary>{noun}s</summary>
      {corners.map(([x, y], index) => {
        const owner = `${noun} ${index}`;
        return (
          <div key={owner} class="corner">
            <div class="fields">
              <NumberField
                {...{ owner }}
                label="x"
                value={x}
                onChange={(x: number) => onMove(index, [x, y])}
              />
              <NumberField
                {...{ owner }}
                label="y"
                value={y}
                onChange={(y: number) => onMove(index, [x, y])}
              />
              {more?.(index, owner)}
            </div>
            <IconButton icon={Plus} label={`Add one after ${owner}`} onClick={() => onAdd(index)} />
            <IconButton
              icon={Minus}
              label={`Remove ${owner}`}
              disabled={corners.length <= least}
              onClick={() => onRemove(index)}
            />
          </div>
        );
      })}
    </details>
  );
}
