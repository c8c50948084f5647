"""Prints orders.csv: invented orders of a shop, with one row for each product of an order.

Each order is mostly from one of four aisles, and the first products of an aisle sell best.
"""

import random

AISLES = [
    "flour sugar butter eggs yeast cocoa vanilla almonds raisins honey cinnamon icing",
    "compost seeds gloves twine pots bulbs trowel hose shears stakes mulch labels",
    "paper pens ink staples folders tape envelopes stamps pencils glue clips rulers",
    "soap shampoo towels sponges razors combs floss lotion tissues plasters cotton balm",
]
ORDERS = 6000
# The chance that a product comes from any aisle.
STRAY = 0.05


def main() -> None:
    rng = random.Random(1)
    aisles = [aisle.split() for aisle in AISLES]
    popularity = [1 / (3 + place) for place in range(len(aisles[0]))]
    print("order,product")
    for order in range(1001, 1001 + ORDERS):
        home, size = rng.choice(aisles), rng.randint(2, 5)
        basket: set[str] = set()
        while len(basket) < size:
            aisle = rng.choice(aisles) if rng.random() < STRAY else home
            basket.update(rng.choices(aisle, popularity))
        for product in sorted(basket):
            print(f"{order},{product}")


if __name__ == "__main__":
    main()
