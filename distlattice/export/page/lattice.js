// Words under difference constraints, as in core/system.py: w[v] - w[u] <= c, between two bounds.
class Lattice {
  constructor({ low, high, constraints, commas }) {
    Object.assign(this, { low, high, commas });
    this.lifts = low.map(() => []);
    this.caps = low.map(() => []);
    for (const [u, v, c] of constraints) {
      this.lifts[v].push([u, c]);
      this.caps[u].push([v, c]);
    }
  }

  canRise(word, v) {
    return word[v] < this.high[v] && this.lifts[v].every(([u, c]) => word[v] - word[u] < c);
  }

  canFall(word, u) {
    return word[u] > this.low[u] && this.caps[u].every(([v, c]) => word[v] - word[u] < c);
  }

  // Set some letters, and drag the others up (sign 1) or down (sign -1) as far as they must go.
  dragged(word, letters, sign) {
    const result = [...word];
    const queue = letters.map(([v, letter]) => ((result[v] = letter), v));
    for (const v of queue) {
      for (const [u, c] of (sign > 0 ? this.lifts : this.caps)[v]) {
        if (sign * (result[v] - result[u]) > c) {
          result[u] = result[v] - sign * c;
          queue.push(u);
        }
      }
    }
    return result;
  }

  // The paper's successor: flip the last site that can rise, then lower all after it.
  successor(word) {
    const last = word.findLastIndex((_, v) => this.canRise(word, v));
    if (last < 0) return null;
    return this.dragged(this.low, word.slice(0, last + 1).map((letter, v) => [v, letter + (v === last)]), 1);
  }

  // An exactly uniform word, by Propp and Wilson's coupling from the past. It pauses after each sweep.
  *sampling() {
    const seeds = [];
    for (;;) {
      seeds.unshift(crypto.getRandomValues(new Uint32Array(4)));
      const ends = [[...this.low], [...this.high]];
      for (const [i, seed] of seeds.entries()) {
        const coin = coins(seed);
        for (let sweeps = 2 ** (seeds.length - i); sweeps > 0; sweeps--) {
          for (let v = 0; v < this.low.length; v++) {
            if (coin()) for (const word of ends) word[v] += this.canRise(word, v);
            else for (const word of ends) word[v] -= this.canFall(word, v);
          }
          yield;
        }
      }
      if (ends[0].every((letter, v) => letter === ends[1][v])) return ends[0];
    }
  }

  rank(word) {
    return word.reduce((sum, letter, v) => sum + letter - this.low[v], 0);
  }

  spell(word) {
    return word.join(this.commas ? "," : "");
  }

  // The word that a text spells, or null if it spells none.
  parse(text) {
    if (!/^(\d+(,\d+)*)?$/.test(text)) return null;
    const word = text.split(text.includes(",") || this.low.length === 1 ? "," : "").map(Number);
    const fits = (letter, v) =>
      letter >= this.low[v] && letter <= this.high[v] && this.lifts[v].every(([u, c]) => letter - word[u] <= c);
    return word.length === this.low.length && word.every(fits) ? word : null;
  }
}

// Fair coins that can be thrown again from their seed: the top bits of Marsaglia's xorshift generator of 128 bits.
function coins([x, y, z, w]) {
  return () => {
    const t = x ^ (x << 11);
    x = y;
    y = z;
    z = w;
    w = w ^ (w >>> 19) ^ t ^ (t >>> 8);
    return Math.imul(w, 0x9e3779bb) < 0; // the product hides that the generator is linear
  };
}
