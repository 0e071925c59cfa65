import { html, type Site } from "chipsite/app";

const CHOICES = ["Tabs", "Spaces", "Whatever is there"];

export default function (site: Site) {
  const votes = site.store<Record<string, number>>("votes", {});

  site.get("/poll", (c) => {
    const counts = votes.get();
    const buttons = CHOICES.map(
      (choice) =>
        html`<p><button name="choice" value="${choice}">${choice}</button> ${counts[choice] ?? 0}</p>`,
    );
    return c.html(html`<!doctype html><html lang="en"><meta name="viewport" content="width=device-width">
      <title>Poll</title><h1>How do you indent?</h1><form method="post">${buttons}</form>`);
  });

  site.post("/poll", async (c) => {
    const { choice = "" } = await c.req.parseBody();
    if (!CHOICES.includes(choice)) return c.text("That is not one of the choices.", 400);
    const counts = votes.get();
    votes.set({ ...counts, [choice]: (counts[choice] ?? 0) + 1 });
    return c.redirect("/poll", 303);
  });

  site.get("/poll.json", (c) => c.json(votes.get()));

  site.admin.post("/reset", (c) => {
    votes.set({});
    return c.text("The votes are cleared.");
  });
}
