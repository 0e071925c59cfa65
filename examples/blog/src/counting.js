import load from "../generated/multiply.wasm?init";

const { multiply } = (await load()).exports;
const form = document.querySelector("form");

function update() {
  form.elements.total.value = multiply(form.elements.across.value, form.elements.down.value);
}

form.addEventListener("input", update);
update();
