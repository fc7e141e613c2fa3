/** How long a worker's call works before it reports. */
export const SLICE_MS = 25;
