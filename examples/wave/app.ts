import { html, type Site } from "chipsite/app";

export default function (site: Site) {
  const waves = site.store("waves", 0);
  site.get("/wave", (c) => c.html(html`<form method="post"><button>Wave</button> ${waves.get()}</form>`));
  site.post("/wave", (c) => {
    waves.set(waves.get() + 1);
    return c.redirect("/wave", 303);
  });
  site.thing("co2").onChange((ppm) => Number(ppm) > 1500 && site.alert("Open a window"));
}
