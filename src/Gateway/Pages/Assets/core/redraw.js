// Any module may ask for the screen to be drawn again; several requests in a row cost one drawing.
let draw = () => {};
let pending = false;

/** @param {() => void} action */
export function onRedraw(action) {
  draw = action;
}

export function redraw() {
  if (!pending) {
    pending = true;
    queueMicrotask(() => {
      pending = false;
      draw();
    });
  }
}
