"""The colours of pictures and of DOT."""

# Okabe and Ito's palette for colour-blind readers (Color Universal Design, 2008).
VERMILION, GREEN, BLUE, YELLOW = "#d55e00", "#009e73", "#0072b2", "#f0e442"
ORANGE, SKY, PURPLE = "#e69f00", "#56b4e9", "#cc79a7"
INK, GREY, FAINT, PAPER = "#1c2430", "#8893a2", "#dfe4ea", "#ffffff"
