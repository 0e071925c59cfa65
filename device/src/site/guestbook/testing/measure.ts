// Prints the card bytes, read + written, that each request costs as the guestbook grows.
import { cardWith, idOf, numbered, openBook } from "./book.ts";

const table = {};
for (const count of [100, 10_000, 100_000]) {
  const rows = numbered(count, (number) => ({ parent: number % 10 === 9 ? number - 4 : undefined }));
  const { card, get, post, moderate } = await openBook(cardWith(rows));
  const requests = {
    "page 1": () => get("/guestbook/entries"),
    post: () => post({ name: "Ada", message: "Hello" }),
    "reply to a recent entry": () => post({ name: "Bo", message: "Hi", reply_to: idOf(count - 2) }),
    "deny a recent entry": () => moderate(idOf(count - 2), 2),
    "locate the oldest entry": () => get(`/guestbook/locate?id=${idOf(0)}`),
    search: () => get("/guestbook/entries?q=absent"),
  };
  for (const [name, request] of Object.entries(requests)) {
    const { bytesRead, bytesWritten } = card;
    await request();
    table[name] = {
      ...table[name],
      [count]: `${card.bytesRead - bytesRead} + ${card.bytesWritten - bytesWritten}`,
    };
  }
}
console.table(table);
