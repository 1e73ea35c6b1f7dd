// Pans and zooms a drawing by drag, pinch, wheel and keyboard.
const TAP_SLOP_PX = 6;
const KEY_STEP_PX = 60;
const MOST_ZOOM = 80;
const KEY_PANS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const KEY_ZOOMS = { '+': 1.5, '=': 1.5, '-': 1 / 1.5 };

export class PanZoom {
  /** Screen pixels to one drawing unit. */
  zoom = 1;
  #centre = { x: 0, y: 0 };
  #size = { width: 1, height: 1 };
  #fitted = true;
  /** The view left the whole drawing only to show a place, and the user has not moved it since. */
  #onlyRevealed = false;
  #pointers = new Map();
  #travel = 0;
  #frame;
  #onView;

  /**
   * @param {HTMLElement} frame
   * @param {(viewBox: string) => void} onView
   * @param {(at: {x: number, y: number}, event: PointerEvent) => void} onTap Gets the place in drawing units.
   */
  constructor(frame, onView, onTap) {
    this.#frame = frame;
    this.#onView = onView;
    frame.addEventListener('pointerdown', event => this.#press(event));
    frame.addEventListener('pointermove', event => this.#drag(event));
    frame.addEventListener('pointercancel', event => this.#pointers.delete(event.pointerId));
    frame.addEventListener('pointerup', event => {
      if (this.#pointers.delete(event.pointerId) && this.#travel < TAP_SLOP_PX) {
        onTap(this.#toDrawing(event), event);
      }
    });
    frame.addEventListener('wheel', event => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      this.zoomBy(Math.exp(-pixels / 400), this.#toDrawing(event));
    }, { passive: false });
    frame.addEventListener('keydown', event => this.#key(event));
    new ResizeObserver(() => this.#fitted ? this.fit() : this.#apply()).observe(frame);
  }

  /** The view is kept if the new drawing has the old one's size, as the levels of a tower do. */
  show(width, height) {
    const same = width === this.#size.width && height === this.#size.height;
    this.#size = { width, height };
    same && !this.#fitted ? this.#apply() : this.fit();
  }

  fit() {
    this.zoom = this.#fittingZoom();
    this.#centre = { x: this.#size.width / 2, y: this.#size.height / 2 };
    this.#fitted = true;
    this.#apply();
  }

  /** Brings a place into view at no less than this zoom; a view that already shows it so is left alone. */
  reveal(at, leastZoom) {
    const inView = Math.abs(at.x - this.#centre.x) * this.zoom < 0.48 * this.#frame.clientWidth
      && Math.abs(at.y - this.#centre.y) * this.zoom < 0.48 * this.#frame.clientHeight;
    if (!inView || this.zoom < leastZoom) {
      const untouched = this.#fitted || this.#onlyRevealed;
      this.zoomBy(Math.max(1, leastZoom / this.zoom));
      const within = (wanted, length, pixels) => {
        const half = Math.min(length, pixels / this.zoom) / 2;
        return Math.min(Math.max(wanted, half), length - half);
      };
      this.#moveTo(within(at.x, this.#size.width, this.#frame.clientWidth),
        within(at.y, this.#size.height, this.#frame.clientHeight));
      this.#onlyRevealed = untouched;
    }
  }

  /** Shows the whole drawing again, unless the user has chosen the view. */
  endReveal() {
    if (this.#onlyRevealed) {
      this.#onlyRevealed = false;
      this.fit();
    }
  }

  zoomBy(factor, fixed = this.#centre) {
    const least = this.#fittingZoom();
    const zoom = Math.min(Math.max(this.zoom * factor, least), least * MOST_ZOOM);
    const kept = this.zoom / zoom;
    this.zoom = zoom;
    this.#moveTo(fixed.x + (this.#centre.x - fixed.x) * kept, fixed.y + (this.#centre.y - fixed.y) * kept);
  }

  #fittingZoom() {
    return Math.min(this.#frame.clientWidth / this.#size.width, this.#frame.clientHeight / this.#size.height) || 1;
  }

  #toDrawing({ clientX, clientY }) {
    const box = this.#frame.getBoundingClientRect();
    return {
      x: this.#centre.x + (clientX - box.left - box.width / 2) / this.zoom,
      y: this.#centre.y + (clientY - box.top - box.height / 2) / this.zoom,
    };
  }

  #press(event) {
    if (event.button === 0) {
      this.#frame.setPointerCapture(event.pointerId);
      this.#travel = this.#pointers.size === 0 ? 0 : Infinity;
      this.#pointers.set(event.pointerId, event);
    }
  }

  #drag(event) {
    const last = this.#pointers.get(event.pointerId);
    if (!last) {
      return;
    }
    const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    const other = [...this.#pointers.values()].find(pointer => pointer.pointerId !== event.pointerId);
    this.#pointers.set(event.pointerId, event);
    this.#travel += apart(event, last);
    if (other) {
      this.zoomBy(apart(event, other) / Math.max(1, apart(last, other)), this.#toDrawing(other));
    } else {
      this.#panBy(event.clientX - last.clientX, event.clientY - last.clientY);
    }
  }

  #key(event) {
    if (event.key in KEY_PANS) {
      event.preventDefault();
      this.#panBy(...KEY_PANS[event.key].map(step => step * KEY_STEP_PX));
    } else if (event.key in KEY_ZOOMS && !event.ctrlKey && !event.metaKey) {
      this.zoomBy(KEY_ZOOMS[event.key]);
    }
  }

  #panBy(pixelsX, pixelsY) {
    this.#moveTo(this.#centre.x - pixelsX / this.zoom, this.#centre.y - pixelsY / this.zoom);
  }

  #moveTo(x, y) {
    this.#centre = { x: Math.min(Math.max(x, 0), this.#size.width), y: Math.min(Math.max(y, 0), this.#size.height) };
    this.#fitted = this.#onlyRevealed = false;
    this.#apply();
  }

  #apply() {
    const width = this.#frame.clientWidth / this.zoom;
    const height = this.#frame.clientHeight / this.zoom;
    if (width > 0 && height > 0) {
      this.#onView(`${this.#centre.x - width / 2} ${this.#centre.y - height / 2} ${width} ${height}`);
    }
  }
}
