"""The language of identities: sums and products over nodes, as text and as a tree."""
