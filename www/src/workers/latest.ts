/**
 * Runs `task` for the latest request, one at a time. Requests that are overtaken while they wait
 * are dropped, and the task can ask whether its own has been.
 */
export function latestOnly<T>(
  task: (request: T, overtaken: () => boolean) => Promise<void>,
): (request: T) => void {
  let waiting: { request: T } | undefined;
  let running = false;

  async function drain(): Promise<void> {
    running = true;
    try {
      while (waiting) {
        const { request } = waiting;
        waiting = undefined;
        await task(request, () => waiting !== undefined);
      }
    } finally {
      running = false;
    }
  }

  return (request) => {
    waiting = { request };
    if (!running) void drain();
  };
}
