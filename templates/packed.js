// @ts-check
// What a page holds deflated, in Base64.

/** @type {(script: Element) => Promise<string>} */
const unpack = (script) => {
  const bytes = Uint8Array.from(atob(script.textContent ?? ""), (byte) => byte.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).text();
};

/** It is fulfilled once the page has all of its HTML. */
const unpacked = Promise.all(
  [...document.querySelectorAll(".packed > script")].map(async (script) => {
    const html = await unpack(script);
    if (script.parentElement) script.parentElement.outerHTML = html;
  }),
);
