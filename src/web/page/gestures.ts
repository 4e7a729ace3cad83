/** Panning and zooming by mouse, touch and keyboard. Places are shares of the view's side, from its centre, with y up. */

export interface Movable {
  /** Moves the picture by so much. */
  pan(right: number, up: number): void;
  /** Magnifies it about a place. */
  zoom(factor: number, about?: [number, number]): void;
  home(): void;
}

export const ZOOM_STEP = 1.5;
const PAN_STEP = 0.15;

export function listenForGestures(canvas: HTMLCanvasElement, picture: Movable): void {
  const placeOf = ({ clientX, clientY }: MouseEvent): [number, number] => {
    const { left, top, width } = canvas.getBoundingClientRect();
    return [(clientX - left) / width - 0.5, 0.5 - (clientY - top) / width];
  };

  const pointers = new Map<number, [number, number]>();
  canvas.onpointerdown = (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, placeOf(event));
  };
  canvas.onpointerup = canvas.onpointercancel = ({ pointerId }) => pointers.delete(pointerId);
  canvas.onpointermove = (event) => {
    const [from, to] = [pointers.get(event.pointerId), placeOf(event)];
    if (!from) return;
    const other = [...pointers.values()].find((place) => place !== from);
    pointers.set(event.pointerId, to);
    if (!other) return picture.pan(to[0] - from[0], to[1] - from[1]);
    const gap = ([x, y]: number[]): number => Math.max(0.01, Math.hypot(x - other[0], y - other[1]));
    picture.zoom(gap(to) / gap(from), other);
  };

  canvas.onwheel = (event) => {
    event.preventDefault();
    // A notch is about 100 pixels, or 3 lines.
    const notches = Math.max(-2, Math.min(2, event.deltaY / (event.deltaMode === 0 ? 100 : 3)));
    picture.zoom(1.25 ** -notches, placeOf(event));
  };

  const keys: Record<string, () => void> = {
    ArrowLeft: () => picture.pan(PAN_STEP, 0),
    ArrowRight: () => picture.pan(-PAN_STEP, 0),
    ArrowUp: () => picture.pan(0, -PAN_STEP),
    ArrowDown: () => picture.pan(0, PAN_STEP),
    "+": () => picture.zoom(ZOOM_STEP),
    "=": () => picture.zoom(ZOOM_STEP),
    "-": () => picture.zoom(1 / ZOOM_STEP),
    Home: () => picture.home(),
  };
  canvas.onkeydown = (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  };
}
