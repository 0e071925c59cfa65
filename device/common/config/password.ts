/** Whether a password is empty, or one of those that examples print and that anyone would try first. */
export function isUnusablePassword(password: string): boolean {
  const letters = password.toLowerCase().replace(/[-_ <>]/g, "");
  return (
    password === "" || /^(admin|password|example|change(me|this).*|your.*pass(word)?(here)?)$/.test(letters)
  );
}
