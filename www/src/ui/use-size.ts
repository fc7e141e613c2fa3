import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

/** A ref whose element's size is reported, now and whenever it changes. */
export function useSize<T extends HTMLElement>(
  report: (width: number, height: number) => void,
): RefObject<T | null> {
  const element = useRef<T>(null);
  const latest = useRef(report);
  latest.current = report;
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return undefined;
    const measure = () => latest.current(target.clientWidth, target.clientHeight);
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    measure();
    return () => observer.disconnect();
  }, []);
  return element;
}
