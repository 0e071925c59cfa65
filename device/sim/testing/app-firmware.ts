/** Runs an app and nothing else. `site.attempt` prints where its task threw. */
export function startFirmware({ system, clock }, app) {
  const attempt = async (task) => {
    try {
      await task();
    } catch (error) {
      system.print(String(app.locate(error)));
    }
  };
  app.setup({ log: system.print, after: (ms, task) => clock.setTimeout(task, ms), attempt });
}
