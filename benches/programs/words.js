const letters = "the quick brown fox jumps over a lazy dog";
let state = 1;
let page = "";
for (let i = 1; i <= 2000000; i++) {
  state = (state * 75) % 65537;
  page += letters[state % letters.length];
}
let [vowels, words, before] = [0, 0, " "];
for (const letter of page) {
  if (letter === "a" || letter === "e" || letter === "i" || letter === "o" || letter === "u") {
    vowels++;
  }
  if (before === " " && letter !== " ") words++;
  before = letter;
}
console.log(page.length, vowels, words);
