namespace FieldKit.Planner.SetCover;

/// <summary>
/// Weighted multicover: choose the cheapest columns so that each row lies in as many as it needs, and no two
/// of them are in conflict. It only grows. Any number of threads may read it while none adds to it.
/// </summary>
internal sealed class CoverProblem
{
    private IndexList[] rowsOf = [];
    private IndexList[] conflictsOf = [];
    private double[] costs = [];
    private IndexList[] columnsOf = [];
    private int[] needs = [];

    public int Rows { get; private set; }

    public int Columns { get; private set; }

    /// <summary>The pairs of a row and a column that covers it.</summary>
    public long Entries { get; private set; }

    public long Conflicts { get; private set; }

    public ReadOnlySpan<double> Costs => costs.AsSpan(0, Columns);

    /// <summary>Adds a column that covers these existing rows, each named once, and returns its index.</summary>
    public int AddColumn(double cost, params ReadOnlySpan<int> rows)
    {
        if (!double.IsFinite(cost) || cost < 0)
        {
            throw new ArgumentOutOfRangeException(nameof(cost), cost, "A cost is finite and not negative.");
        }

        if (Columns == costs.Length)
        {
            var capacity = Math.Max(16, Columns * 2);
            Array.Resize(ref costs, capacity);
            Array.Resize(ref rowsOf, capacity);
            Array.Resize(ref conflictsOf, capacity);
        }

        Link(Columns, rows, columnsOf.AsSpan(0, Rows));
        costs[Columns] = cost;
        rowsOf[Columns] = new IndexList(rows);
        return Columns++;
    }

    /// <summary>Adds a row that these existing columns cover, each named once, and returns its index.</summary>
    public int AddRow(int need, params ReadOnlySpan<int> columns)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(need);
        if (Rows == needs.Length)
        {
            var capacity = Math.Max(16, Rows * 2);
            Array.Resize(ref needs, capacity);
            Array.Resize(ref columnsOf, capacity);
        }

        Link(Rows, columns, rowsOf.AsSpan(0, Columns));
        needs[Rows] = need;
        columnsOf[Rows] = new IndexList(columns);
        return Rows++;
    }

    /// <summary>The two columns are never both chosen. Name each pair once.</summary>
    public void AddConflict(int a, int b)
    {
        ArgumentOutOfRangeException.ThrowIfEqual(a, b);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(Math.Max(a, b), Columns);
        conflictsOf[a].Add(b);
        conflictsOf[b].Add(a);
        Conflicts++;
    }

    public double Cost(int column) => costs[column];

    /// <summary>What the solvers give the row: the need it was added with, or all its columns if it has fewer.</summary>
    public int Need(int row) => Math.Min(needs[row], ColumnsOf(row).Length);

    /// <summary>Whether the row was added with a need above its number of columns.</summary>
    public bool LacksColumns(int row) => needs[row] > ColumnsOf(row).Length;

    public ReadOnlySpan<int> RowsOf(int column) => rowsOf[column].Span;

    public ReadOnlySpan<int> ColumnsOf(int row) => columnsOf[row].Span;

    public ReadOnlySpan<int> ConflictsOf(int column) => conflictsOf[column].Span;

    public double CostOf(ReadOnlySpan<int> columns)
    {
        var sum = 0.0;
        foreach (var column in columns)
        {
            sum += costs[column];
        }

        return sum;
    }

    /// <summary>
    /// Checks from scratch that the columns differ, are free of conflict and give each row its <see cref="Need"/>.
    /// </summary>
    public bool IsCover(ReadOnlySpan<int> columns)
    {
        var chosen = new bool[Columns];
        var depth = new int[Rows];
        foreach (var column in columns)
        {
            if (chosen[column])
            {
                return false;
            }

            chosen[column] = true;
            foreach (var rival in ConflictsOf(column))
            {
                if (chosen[rival])
                {
                    return false;
                }
            }

            foreach (var row in RowsOf(column))
            {
                depth[row]++;
            }
        }

        return Enumerable.Range(0, Rows).All(row => depth[row] >= Need(row));
    }

    private void Link(int index, ReadOnlySpan<int> others, Span<IndexList> lists)
    {
        foreach (var other in others)
        {
            if (lists[other].Span is [.., var last] && last == index)
            {
                throw new ArgumentException($"Index {other} is named twice.", nameof(others));
            }

            lists[other].Add(index);
        }

        Entries += others.Length;
    }
}
