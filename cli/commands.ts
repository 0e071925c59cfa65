import type { SubCommandsDef } from "citty";

/** Each is loaded when it is named, so that none waits for another's libraries. */
export const COMMANDS: SubCommandsDef = {
  init: async () => (await import("./init/init.ts")).init,
  dev: async () => (await import("./dev/dev.ts")).dev,
  deploy: async () => (await import("./deploy/deploy.ts")).deploy,
  card: async () => (await import("./card/card.ts")).card,
  push: async () => (await import("./push/push.ts")).push,
  purge: async () => (await import("./purge/purge.ts")).purge,
  flash: async () => (await import("./firmware/flash.ts")).flash,
  monitor: async () => (await import("./cable/monitor.ts")).monitor,
  ota: async () => (await import("./firmware/ota.ts")).ota,
  backups: async () => (await import("./backups/backups.ts")).backups,
  restore: async () => (await import("./backups/restore.ts")).restore,
  doctor: async () => (await import("./doctor/doctor.ts")).doctor,
  wrangler: async () => (await import("./deploy/passthrough.ts")).wrangler,
};
