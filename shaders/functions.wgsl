// Elementary functions to f32 accuracy, and rotations. WGSL promises only 2⁻¹¹ for its sine and 2⁻²¹ for its logarithm.

const UNTURNED = vec4f(0, 0, 0, 1);

// (cos, sin) of 2π × turns: whole quarter turns come off exactly, and Taylor's series does the rest.
fn circle(turns: f32) -> vec2f {
  let quarters = floor(4.0 * turns + 0.5);
  let x = (turns - 0.25 * quarters) * 6.283185307179586;
  let s = x * x;
  let sine = x + x * s * (-1.0 / 6.0 + s * (1.0 / 120.0 + s * (-1.0 / 5040.0 + s * (1.0 / 362880.0))));
  let cosine = 1.0 + s * (-0.5 + s * (1.0 / 24.0 + s * (-1.0 / 720.0 + s * (1.0 / 40320.0 - s * (1.0 / 3628800.0)))));
  let quadrant = u32(quarters);
  let point = select(vec2f(cosine, sine), vec2f(-sine, cosine), (quadrant & 1u) != 0u);
  return select(point, -point, (quadrant & 2u) != 0u);
}

// x = 2^e m with √½ ≤ m < √2, and ln m = 2 artanh((m − 1) / (m + 1)). Finite at 0.
fn logarithm(x: f32) -> f32 {
  let exponent = (bitcast<i32>(x) - 0x3f3504f3) >> 23u;
  let mantissa = bitcast<f32>(bitcast<i32>(x) - exponent * 0x800000);
  let t = (mantissa - 1.0) / (mantissa + 1.0);
  let s = t * t;
  let series = 2.0 + s * (2.0 / 3.0 + s * (2.0 / 5.0 + s * (2.0 / 7.0 + s * (2.0 / 9.0))));
  return f32(exponent) * 0.6931471805599453 + t * series;
}

// One step of Newton's method mends the built-in power.
fn cubeRoot(x: f32) -> f32 {
  let guess = pow(x, 1.0 / 3.0);
  return guess + (x / (guess * guess) - guess) * (1.0 / 3.0);
}

// A uniform rotation, as a unit quaternion. In space this is Shoemake's (1992).
fn drawTurn(words: vec4u) -> vec4f {
  let u = uniformOf(words.x);
  if (DIM < 3) {
    return vec4f(0.0, 0.0, circle(0.5 * u).yx);
  }
  return vec4f(sqrt(1.0 - u) * circle(uniformOf(words.y)).yx, sqrt(u) * circle(uniformOf(words.z)).yx);
}

fn rotate(turn: vec4f, v: vec3f) -> vec3f {
  let twice = 2.0 * cross(turn.xyz, v);
  return v + turn.w * twice + cross(turn.xyz, twice);
}

fn rotateBack(turn: vec4f, v: vec3f) -> vec3f {
  return rotate(vec4f(-turn.xyz, turn.w), v);
}
