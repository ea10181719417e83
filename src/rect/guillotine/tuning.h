/* The numbers that tune the guillotine search. Work is in units of about a nanosecond. */
#pragma once

enum {
  SAW_SEARCHERS = 2,
  SAW_MOST_STAGES = 100,             /* stands for "unlimited", and bounds every recursion */
  SAW_MOST_PARTS_TO_SEARCH = 300000, /* beyond this the first layout is the answer */
  SAW_MOST_PARTS_TO_REBUILD = 3000,  /* up to this a searcher may begin with empty sheets */
  SAW_SHEETS_IN_A_MOVE = 48,         /* a move looks at no more sheets than this */
  SAW_KINDS_IN_A_MOVE = 40,          /* and tries to place no more kinds */
  SAW_OLD_KINDS_IN_A_MOVE = 16,      /* of which so many were waiting before it */
  SAW_MOST_COPIES_IN_A_MOVE = 200,   /* of one kind */
  SAW_MOST_SHEETS_RUINED = 3,
  SAW_SHEETS_TO_PLACE_ALL = 1000, /* the newest so many are tried when all parts are placed */
  SAW_FEWEST_REMOVED = 2,         /* parts that a move takes out */
  SAW_MOST_REMOVED = 6,
  SAW_MOST_REMOVED_AT_ONCE = 12,       /* as a whole group or sheet */
  SAW_STEPS_A_PART_AMONG_DEFECTS = 40, /* a tree that needs more tries is taken not to fit */
  SAW_FIRST_BOXES = 8,                 /* the boxes that shelves try for an open size */
  SAW_FEW_DEFECTS = 50,                /* with no more, shelves are finished whatever the time */
  SAW_REMOVALS_PER_POLL = 16,
};

/* The chance that a part takes a place only if it has no other. */
#define SAW_SKIP_CHANCE 0.12
/* How much the waste counts that a part makes by widening its row. */
#define SAW_GROWTH_PENALTY 2.0
/* The chance that a move ruins the emptier of two sheets, and not just any. */
#define SAW_EMPTIER_SHEET_CHANCE 0.5
/* The chance that a move takes out a whole group, and does not look inside it. */
#define SAW_WHOLE_GROUP_CHANCE 0.3
/* The chance that a move first gives a sheet another container. */
#define SAW_OTHER_CONTAINER_CHANCE 0.1
/* The chance, for "fill", that a move adds no further copy of a kind. */
#define SAW_ENOUGH_COPIES_CHANCE 0.1
/* Parts go back by falling weight, each multiplied by a random factor up to one plus this. */
#define SAW_ORDER_NOISE 4.0

/* With each move a waiting kind's weight grows by this share of its area. */
#define SAW_WEIGHT_GROWTH 0.0001
/* After each round a weight keeps this share of what it has gained. */
#define SAW_WEIGHT_MEMORY 0.9
/* What uneven filling of the sheets is worth, beside the area left out. */
#define SAW_UNEVEN_WORTH 0.3
/* A move gives up early unless a gain of this share of a part's mean weight would save it. */
#define SAW_MOST_UNEVEN_GAIN 0.1
/* The mean loss that a move may make, as a share of the mean weight of a part. */
#define SAW_HEAT 0.01
#define SAW_FILL_HEAT 0.05

/* The most that a target lies below the best size, as a share of the distance to the bound. */
#define SAW_STRIDE 0.2
/* For "area": how far, as a share, a target's width may lie from the best layout's. */
#define SAW_WIDTH_SPREAD 0.3
/* And the chance that it is any useful width instead. */
#define SAW_ANY_WIDTH_CHANCE 0.25
/* The share of targets, when tidying, that ask for fewer cuts and not for a larger offcut. */
#define SAW_FEWER_CUTS_CHANCE 0.3
/* The moves for each part after which a searcher chooses another target: where there are many to
 * choose from, and where there are few. */
#define SAW_SHORT_PATIENCE 40.0
#define SAW_LONG_PATIENCE 2000.0
/* The patience grows by this factor whenever it runs out. */
#define SAW_PATIENCE_GROWTH 1.1

/* Each box that shelves try is this much wider than the last, at first. */
#define SAW_FIRST_BOX_GROWTH 0.02
/* Once there is a complete layout, shelves begin no further try after this much work. */
#define SAW_FIRST_LAYOUT_WORK 2e7

#define SAW_ROUND_WORK 2e6
#define SAW_ROUND_WORK_PER_PART 1000.0
#define SAW_WORK_PER_POLL 2e5
#define SAW_MOVE_WORK 300.0
#define SAW_SHEET_WORK 4.0   /* to look at a sheet */
#define SAW_NODE_WORK 12.0   /* to visit a node */
#define SAW_PLACE_WORK 15.0  /* to rate a place */
#define SAW_EDIT_WORK 40.0   /* to change a node, and to undo that */
#define SAW_DEFECT_WORK 2.0  /* to test a part against a defect */
#define SAW_SORT_WORK 60.0   /* for each part, at each stage of reading a layout */
#define SAW_SHELF_WORK 150.0 /* to put a part on a shelf */
