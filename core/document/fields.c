#include "core/document/fields.h"

static void add(GPtrArray *fields, const CpField *field)
{
    if (field->text != NULL)
        g_ptr_array_add(fields, (gpointer)field);
}

static void add_range(GPtrArray *fields, const CpRangeSyntax *range)
{
    add(fields, &range->from);
    add(fields, &range->to);
}

GPtrArray *cp_line_expressions(const CpLine *line)
{
    GPtrArray *fields = g_ptr_array_new();
    switch (line->kind) {
    case CP_LINE_BOUND:
    case CP_LINE_THRESHOLD:
    case CP_LINE_REPEAT:
        add(fields, &line->expression);
        break;
    case CP_LINE_CONST:
        add(fields, &line->constant.value);
        break;
    case CP_LINE_COUNTER:
        add(fields, &line->counter.offset);
        break;
    case CP_LINE_STATE:
        add(fields, &line->state.x);
        add(fields, &line->state.y);
        break;
    case CP_LINE_START:
        add(fields, &line->start.counter);
        break;
    case CP_LINE_ACTION:
        add(fields, &line->action.update);
        add_range(fields, &line->action.guard);
        for (guint i = 0; i < line->action.n_outcomes; i++) {
            add(fields, &line->action.outcomes[i].probability);
            add(fields, &line->action.outcomes[i].update);
        }
        break;
    case CP_LINE_PARTITION:
        for (guint i = 0; i < line->partition.n_ranges; i++)
            add_range(fields, &line->partition.ranges[i]);
        add(fields, &line->partition.repeat_from);
        break;
    case CP_LINE_ROW:
        add_range(fields, &line->row.range);
        for (guint i = 0; i < line->row.n_choices; i++)
            for (guint k = 0; k < line->row.choices[i].n_picks; k++)
                add(fields, &line->row.choices[i].picks[k].probability);
        break;
    default:
        break;
    }
    return fields;
}
