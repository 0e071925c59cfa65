import type { VNode } from "preact";
import type { SettingField, StoredSettings } from "../../../common/admin-api.ts";

interface FieldProps {
  readonly field: SettingField;
  readonly stored: StoredSettings;
  /** Undefined while it is as stored. */
  readonly edit: string | undefined;
  readonly mistake: string | undefined;
  readonly onEdit: (text: string | undefined) => void;
}

function describeZone(offsetSeconds: number): string {
  const clock = (ms: number): string => new Date(ms).toISOString().slice(11, 16);
  const offsetMs = offsetSeconds * 1000;
  const gap = `${clock(Math.abs(offsetMs))} ${offsetMs < 0 ? "behind" : "ahead of"} UTC`;
  return `It is ${clock(Date.now() + offsetMs)} there${offsetMs ? `, ${gap}` : ""}.`;
}

export function Field({
  field: { key, label, hint = "", syntax },
  stored,
  edit,
  mistake,
  onEdit,
}: FieldProps): VNode {
  const isSecret = !(key in stored.values);
  const isSet = stored.secrets_set.includes(key);
  const storedText = String(stored.values[key] ?? (key.endsWith("_led") ? "none" : ""));
  const secretState = isSet ? (edit === "" ? "Will be removed" : "Stored. Type to replace it.") : "Not set";
  const value = edit ?? storedText;
  const note =
    syntax === "literal" && value !== value.trim()
      ? "This starts or ends with a space, which counts."
      : `${hint} ${key === "timezone" && edit === undefined ? describeZone(stored.utc_offset_seconds) : ""}`;
  const common = {
    id: key,
    value,
    autocapitalize: "off",
    spellcheck: false,
    "aria-invalid": mistake !== undefined,
    "aria-describedby": `${key}-note`,
    onInput: ({ currentTarget: input }: { currentTarget: HTMLInputElement }) =>
      onEdit(input.value === storedText ? undefined : input.value),
  } as const;
  return (
    <div class="field">
      <div class="caption">
        <label for={key}>{label}</label>
        <code>{key}</code>
      </div>
      {isSecret ? (
        <input {...common} type="password" autocomplete="new-password" placeholder={secretState} />
      ) : (
        <input {...common} type="text" autocomplete="off" />
      )}
      <p id={`${key}-note`} class={mistake ? "mistake" : "muted"}>
        {mistake ?? note}
      </p>
      {isSet && key !== "admin_pass" && (
        <label class="muted">
          <input
            type="checkbox"
            aria-label={`Remove ${key}`}
            checked={edit === ""}
            onChange={() => onEdit(edit === "" ? undefined : "")}
          />
          Remove
        </label>
      )}
    </div>
  );
}
