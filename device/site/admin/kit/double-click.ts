/**
 * The first click of two may replace what is under the pointer: with the next row, a folder's files or a
 * dialog's button. So the second does nothing, except on a thing's switch, where it means "and off again".
 */
export function ignoreSecondClick(event: MouseEvent): void {
  const control = event.target instanceof Element && event.target.closest("a, button");
  if (event.detail < 2 || !control || control.matches("[role=switch]")) return;
  event.preventDefault();
  event.stopPropagation();
}
