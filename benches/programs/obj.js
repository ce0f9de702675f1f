let page = "";
for (let i = 1; i <= 25000; i++) {
  page += `v ${i}.25 -0.531250 1.5e-1\nvt 0.125000 0.${i}\n`;
  const corner = ` ${i}/${i}/1`;
  page += `f${corner}${corner}${corner}\nf -1/-1 1/1${corner}\n`;
}

/** @type {(word: string, count: number) => number} */
function index(word, count) {
  const n = Number(word);
  return n < 0 ? count + n : n - 1;
}

const positions = [];
const uvs = [];
const faces = [];
for (const row of page.split("\n")) {
  const words = row.split(" ");
  if (words[0] === "v") {
    positions.push({ x: Number(words[1]), y: Number(words[2]), z: Number(words[3]) });
  } else if (words[0] === "vt") {
    uvs.push({ x: Number(words[1]), y: Number(words[2]) });
  } else if (words[0] === "f") {
    const face = [];
    for (let i = 1; i < words.length; i++) {
      const parts = words[i].split("/");
      face.push({ x: index(parts[0], positions.length), y: index(parts[1], uvs.length) });
    }
    faces.push(face);
  }
}
let total = 0;
for (const face of faces) total += positions[face[0].x].x;
console.log(positions.length, uvs.length, faces.length, Math.floor(total));
