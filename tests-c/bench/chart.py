"""A bar chart of ratios, as SVG."""

WIDTH, ROW, LABELS, MARGIN = 640, 24, 160, 56


def draw(ratios: dict[str, float]) -> str:
    scale, bottom = (WIDTH - LABELS - MARGIN) / max(1, *ratios.values()), ROW * (len(ratios) + 1)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + ROW}" font-family="sans-serif" '
        'font-size="13"><rect width="100%" height="100%" fill="white"/>',
        f'<text x="{LABELS}" y="16" font-weight="bold">Frame rate of tilegl, as a multiple of llvmpipe\'s</text>',
    ]
    for row, (scene, ratio) in enumerate(sorted(ratios.items(), key=lambda item: -item[1]), 1):
        top, length = ROW * row, round(ratio * scale)
        parts += [
            f'<text x="{LABELS - 8}" y="{top + 15}" text-anchor="end">{scene}</text>',
            f'<rect x="{LABELS}" y="{top + 2}" width="{length}" height="{ROW - 6}" fill="#d9782d"/>',
            f'<text x="{LABELS + length + 6}" y="{top + 15}">{ratio:.1f}</text>',
        ]
    peer = LABELS + round(scale)
    parts += [
        f'<path d="M{peer} {ROW}V{bottom + 4}" stroke="black"/>',
        f'<text x="{peer}" y="{bottom + 17}" text-anchor="middle">llvmpipe</text></svg>\n',
    ]
    return "\n".join(parts)
