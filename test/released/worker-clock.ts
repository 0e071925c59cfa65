/** The same Worker, on a clock that starts at `time`. Its alarms follow that clock. */
export function atTime(worker, time) {
  const shift = `{
    const offsetMs = ${Date.parse(time) - Date.now()};
    const RealDate = Date;
    globalThis.Date = class extends RealDate {
      constructor(...parts) { super(...(parts.length > 0 ? parts : [Date.now()])); }
      static now() { return RealDate.now() + offsetMs; }
      static [Symbol.hasInstance](value) { return value instanceof RealDate; }
    };
    Object.prototype[Symbol.for("setAlarm")] = function (at) { return this.setAlarm(at - offsetMs); };
  }\n`;
  // The storage's class is not a global, so the calls are redirected in the text.
  return { ...worker, script: shift + worker.script.replaceAll(".setAlarm(", '[Symbol.for("setAlarm")](') };
}
