// What every batch reads back: a header, and then for each pass its flags and tallies.

@group(0) @binding(3) var<storage, read_write> results: array<atomic<u32>>;

// The work of this invocation, where it is being counted.
var<private> evaluations: u32;
var<private> atomics: u32;

fn countEvaluations(distances: u32) {
  if (COUNTING) {
    evaluations += distances;
  }
}

fn addToResult(at: u32, amount: u32) {
  atomicAdd(&results[at], amount);
  if (COUNTING) {
    atomics++;
  }
}

fn raiseFlag(at: u32, flag: u32) {
  atomicOr(&results[at], flag);
  if (COUNTING) {
    atomics++;
  }
}

// A counter of two words.
fn addWork(at: u32, amount: u32) {
  if (amount > 0u && atomicAdd(&results[at], amount) > ~amount) {
    atomicAdd(&results[at + 1u], 1u);
  }
}

// Every kernel with long loops ends here. Once an invocation has made 65,535 turns in all, lavapipe ends each loop
// after one turn without a word. So a loop that must take several shows whether the others ran to their ends.
fn finish() {
  var turns = 0u;
  for (var rest = arrayLength(&results); rest > 0u; rest >>= 6u) {
    turns++;
  }
  if (turns < 2u) {
    raiseFlag(RESULT_CUT_SHORT, 1u);
  }
  if (COUNTING) {
    addWork(RESULT_EVALUATIONS, evaluations);
    addWork(RESULT_ATOMICS, atomics);
  }
}
