// Hosts the example `wasm` under Node.
//
//   node wasm.mjs MODULE check BACKEND PINNED    the pinned seeds, and a safe prime
//   node wasm.mjs MODULE speed                   a 1024-bit prime, against a search on BigInt
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const [path, job, backend, pinned] = process.argv.slice(2);
let text = "";
const host = {
  random_byte: () => crypto.getRandomValues(new Uint8Array(1))[0],
  put: (byte) => {
    text += String.fromCharCode(byte);
  },
};
const { instance } = await WebAssembly.instantiate(readFileSync(path), { host });

function call(name, ...values) {
  text = "";
  instance.exports[name](...values);
  return text;
}

const [ownBackend, ...methods] = call("names").split(" ");

function power(base, exponent, modulus) {
  let result = 1n;
  for (const bit of exponent.toString(2)) {
    result = (bit === "1" ? result * result * base : result * result) % modulus;
  }
  return result;
}

function check() {
  assert.equal(ownBackend, backend);
  // Whether the prime is safe, its top bits, and the width of its range.
  const kinds = {
    plain: [false, 1, 0],
    safe: [true, 1, 0],
    "top-bits": [false, 2, 0],
    range: [false, 1, 800],
    "safe-range": [true, 1, 400],
  };
  const lines = readFileSync(pinned, "utf8").trim().split("\n");
  for (const [method, kind, bits, prime] of lines.map((line) => line.split(" "))) {
    const found = call("seeded", methods.indexOf(method), Number(bits), ...kinds[kind], 2007);
    assert.equal(found, prime, `${method}, ${kind}, ${bits} bits`);
  }
  const [p, other] = [0, 1].map(() => BigInt(`0x${call("safe_prime", 512)}`));
  assert(p !== other && p >> 511n === 1n);
  assert([p, p / 2n].every((n) => power(3n, n - 1n, n) === 1n));
  console.log(`wasm: ${backend} gives the ${lines.length} pinned primes, and a safe one`);
}

function milliseconds(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

// After a sieve, a search on BigInt needs about 35 powers of 2. Each side takes turns at it.
function speed() {
  const samples = 100;
  for (const method of ["uniform", "incremental", "proven"]) {
    let [ours, theirs] = [0, 0];
    for (let seed = 0; seed < samples; seed++) {
      ours += milliseconds(() => call("seeded", methods.indexOf(method), 1024, false, 1, 0, seed));
      const n = BigInt(`0x${text}`);
      theirs += 7 * milliseconds(() => [2n, 4n, 6n, 8n, 10n].map((k) => power(2n, n + k - 1n, n + k)));
    }
    const [time, ratio] = [ours / samples, theirs / ours].map((value) => value.toFixed(2));
    console.log(`${method} on ${ownBackend}: ${time} ms, ${ratio} times the speed of BigInt`);
  }
}

({ check, speed })[job]();
