"""What any code of some size can reach, and what one code's weights promise. See docs/theory.md."""
