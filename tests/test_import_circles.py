"""No module imports itself by way of others, not even inside a function or for a type."""

import grimp
import networkx as nx


def test_the_imports_have_no_circle():
    graph = grimp.build_graph("model", "proofs", "sim", "verify", cache_dir=None)
    imports = nx.DiGraph((a, b) for a in graph.modules for b in graph.find_modules_directly_imported_by(a))
    assert imports.number_of_edges() > 500
    assert [group for group in nx.strongly_connected_components(imports) if len(group) > 1] == []
