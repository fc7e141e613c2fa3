import { effect } from "@preact/signals";
import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { dark } from "../../state/store";
import { useSize } from "../use-size";

type Options = Omit<uPlot.Options, "width" | "height">;

/** A colour of the page's theme, looked up whenever the plot is drawn. */
export function ink(name: string): () => string {
  return () => document.documentElement.style.getPropertyValue(`--ink-${name}`);
}

/** Closer on a narrow plot, which would otherwise have no mark but 0. */
export const markSpace: uPlot.Axis.Space = (_plot, _axis, _least, _most, width) =>
  Math.min(60, width / 2.1);

/** An axis in the page's style. */
export function axis(more: uPlot.Axis): uPlot.Axis {
  return {
    font: "10px Inter, system-ui, sans-serif",
    stroke: () => `${ink("line")()}c0`,
    grid: { stroke: () => `${ink("line")()}14`, width: 1 },
    ticks: { show: false },
    gap: 4,
    ...more,
  };
}

/**
 * A ref for an element that a plot is to fill. `data` is called again whenever a signal that it
 * reads has changed. `setUp` may return what undoes it.
 */
export function usePlot(
  options: Options,
  data: () => uPlot.AlignedData,
  setUp?: (plot: uPlot) => () => void,
): RefObject<HTMLDivElement | null> {
  const plot = useRef<uPlot | undefined>(undefined);
  const element = useSize<HTMLDivElement>((width, height) => {
    if (width > 0) plot.current?.setSize({ width, height });
  });
  const first = useRef({ options, data, setUp, element });
  useLayoutEffect(() => {
    const { options, data, setUp, element } = first.current;
    if (!element.current) return undefined;
    const { clientWidth: width, clientHeight: height } = element.current;
    const bare = { pxAlign: false, legend: { show: false }, cursor: { show: false } };
    const made = new uPlot({ ...bare, ...options, width, height }, data(), element.current);
    plot.current = made;
    const stop = effect(() => {
      void dark.value;
      made.setData(data());
    });
    const undo = setUp?.(made);
    return () => {
      undo?.();
      stop();
      made.destroy();
    };
  }, []);
  return element;
}
