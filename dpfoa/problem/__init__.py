"""What is to be solved: a scenario, and the sets, networks, plants and costs that it is made of."""
