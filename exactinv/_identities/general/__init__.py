"""The proofs for every n. docs/identities.md lists the facts that they assume."""
