import { encodeUtf8 } from "#shared/text";

export const MIN_PASSWORD_LENGTH = 8;

/** Whether a password is empty, or one of those that examples print and that anyone would try first. */
export function isUnusablePassword(password: string): boolean {
  const letters = password.toLowerCase().replace(/[-_ <>]/g, "");
  return (
    password === "" || /^(admin|password|example|change(me|this).*|your.*pass(word)?(here)?)$/.test(letters)
  );
}

export function adminPasswordProblem(password: string): string | undefined {
  if (isUnusablePassword(password)) return "must not be empty, or one that anyone would try";
  return password.length < MIN_PASSWORD_LENGTH ? `needs ${MIN_PASSWORD_LENGTH} to 64 characters` : undefined;
}

/** WPA takes a passphrase, or the key itself in hexadecimal. */
export function wifiPasswordProblem(password: string): string | undefined {
  const { length } = encodeUtf8(password);
  const isPassphrase = length >= MIN_PASSWORD_LENGTH && length < 64;
  if (length === 0 || isPassphrase || /^[\da-f]{64}$/i.test(password)) return undefined;
  return `needs ${MIN_PASSWORD_LENGTH} to 63 characters, or none for an open network`;
}
