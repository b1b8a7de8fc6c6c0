// Reads the data that embedding.py puts into the page.

function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

async function dataIn(script) {
  if (script.type === "application/json") return JSON.parse(script.textContent);
  const packed = new Response(bytesOf(script.textContent)).body;
  return new Response(packed.pipeThrough(new DecompressionStream("gzip"))).json();
}

const plainSections = [...document.querySelectorAll(".group")];

// Returns a new copy of the section of the group at this place in the answer, from 0.
async function sectionAt(place) {
  if (place < plainSections.length) return plainSections[place].cloneNode(true);
  const parcel = [...document.querySelectorAll(".parcel")].findLast((each) => each.dataset.first <= place);
  const holder = tag("template");
  // The only markup that a script inserts. section.py escaped it, as it did the plain sections.
  holder.innerHTML = (await dataIn(parcel))[place - parcel.dataset.first];
  return holder.content.firstChild;
}
