"""Choose chains of exactly 7 qubits on a heavy-hex lattice, the best ones. The data is made up.

Only the qubits have a quality. The errors of the gates between them are not modelled, and nor is
crosstalk between neighbouring chains.
"""

from random import Random

import networkx as nx

import mpc5

ROWS, LENGTH = 5, 15

# Rows of qubits, joined by a further qubit at every fourth place, shifted by two from row to row.
chip = nx.Graph()
for row in range(ROWS):
    nx.add_path(chip, [(x, 2 * row) for x in range(LENGTH)])
    for x in range(row % 2 * 2, LENGTH, 4) if row else ():
        nx.add_path(chip, [(x, 2 * row - 2), (x, 2 * row - 1), (x, 2 * row)])
chip = nx.convert_node_labels_to_integers(chip, label_attribute="pos")

random = Random(2)
chip.remove_nodes_from(random.sample(list(chip), 2))  # these do not work at all
quality = {qubit: round(100 * random.betavariate(3, 1.2)) for qubit in chip}

cover = mpc5.solve(chip, "exact", min_order=7, max_order=7, weight=quality)
print(f"{len(cover.paths)} chains have a quality of {cover.value} in all. The best three:")
for chain in sorted(cover.paths, key=lambda chain: -sum(map(quality.get, chain)))[:3]:
    print(*chain)

mpc5.draw(chip, cover).figure.savefig("qubits.png", dpi=130)
