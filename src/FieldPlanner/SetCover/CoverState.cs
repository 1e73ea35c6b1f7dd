namespace FieldKit.Planner.SetCover;

/// <summary>
/// A choice of columns under row weights, kept up to date as columns come and go. The penalty of a choice is the
/// sum over rows of weight × shortfall; a column's loss and gain are what dropping and adding it do to that sum.
/// Weights are whole numbers held in doubles, so every sum is exact.
/// </summary>
internal sealed class CoverState(CoverProblem problem, double baseWeight = 1)
{
    private Row[] rows = [];
    private int rowCount;
    private int[] shortRows = [];
    private int shortCount;

    // The chosen columns of each row, in a stretch of this pool that moves to the end when it fills.
    private int[] holders = [];
    private int holdersUsed;

    // When every row needs one column, no pool is kept: the XOR of a row's columns names the only one that matters.
    private bool needsAreOne;
    private int[] touched = [];

    public ChosenColumns Chosen { get; } = new();

    public double Cost { get; private set; }

    /// <summary>Matrix entries visited.</summary>
    public long Work { get; set; }

    public ReadOnlySpan<int> ShortRows => shortRows.AsSpan(0, shortCount);

    /// <summary>One over the cost; large but finite for a free column.</summary>
    public static double Inverse(double cost) => 1 / double.MaxNative(cost, 1e-30);

    public double Weight(int row) => rows[row].Weight;

    /// <summary>How many chosen columns cover the row.</summary>
    public int Depth(int row) => rows[row].Depth;

    /// <summary>The chosen columns of a row that has none to spare.</summary>
    public ReadOnlySpan<int> Holders(int row) => HoldersOf(in rows[row]);

    /// <summary>A state with these columns chosen, as by <see cref="TryAdd"/>.</summary>
    public static CoverState With(CoverProblem problem, IEnumerable<int> columns)
    {
        var state = new CoverState(problem);
        state.Reset();
        foreach (var column in columns)
        {
            state.TryAdd(column);
        }

        return state;
    }

    /// <summary>Takes in what the problem has gained and chooses nothing. New rows start at the mean weight.</summary>
    public void Reset()
    {
        var total = 0.0;
        for (var row = 0; row < rowCount; row++)
        {
            total += rows[row].Weight;
        }

        var (known, mean) = (rowCount, rowCount == 0 ? baseWeight : Math.Round(total / rowCount));
        rowCount = problem.Rows;
        if (rows.Length < rowCount)
        {
            Array.Resize(ref rows, Math.Max(rowCount, rows.Length * 2));
            (shortRows, touched) = (new int[rows.Length], new int[rows.Length]);
        }

        (shortCount, holdersUsed, Cost, needsAreOne) = (0, 0, 0, true);
        Chosen.Reset(problem.Columns);
        for (var index = 0; index < rowCount; index++)
        {
            ref var row = ref rows[index];
            row = new Row { Weight = index < known ? row.Weight : mean, Need = problem.Need(index) };
            needsAreOne &= row.Need == 1;
            if (row.Need > 0)
            {
                MarkShort(index);
            }
        }

        foreach (ref var row in rows.AsSpan(0, needsAreOne ? 0 : rowCount))
        {
            Reserve(ref row, row.Need + 3);
        }

        Work += 4L * rowCount;
    }

    /// <summary>Whether the column is neither chosen nor in conflict with one that is.</summary>
    public bool IsFree(int column) => !Chosen.Contains(column) && !Chosen.ContainsAny(problem.ConflictsOf(column));

    /// <summary>Adds the column if it <see cref="IsFree"/>.</summary>
    public void TryAdd(int column)
    {
        if (IsFree(column))
        {
            Add(column);
        }
    }

    public void Add(int column)
    {
        Chosen.Add(column, Inverse(problem.Cost(column)));
        Cost += problem.Cost(column);
        var covered = problem.RowsOf(column);
        if (needsAreOne)
        {
            AddWhereOneIsNeeded(column, covered);
            return;
        }

        var loss = 0.0;
        foreach (var index in covered)
        {
            ref var row = ref rows[index];
            if (row.Depth < row.Need)
            {
                loss += row.Weight;
                if (row.Depth + 1 == row.Need)
                {
                    MarkMet(index);
                }
            }
            else if (row.Depth == row.Need)
            {
                ChargeHolders(row, -row.Weight);
            }

            if (row.Depth == row.Capacity)
            {
                Reserve(ref row, row.Capacity * 2);
            }

            holders[row.Start + row.Depth++] = column;
        }

        Chosen.Loss(column) = loss;
        Work += 8L * covered.Length;
    }

    public void Remove(int column)
    {
        Chosen.Remove(column);
        Cost = Chosen.Count == 0 ? 0 : Cost - problem.Cost(column);
        var covered = problem.RowsOf(column);
        if (needsAreOne)
        {
            RemoveWhereOneIsNeeded(column, covered);
            return;
        }

        foreach (var index in covered)
        {
            ref var row = ref rows[index];
            var place = row.Start;
            while (holders[place] != column)
            {
                place++;
            }

            holders[place] = holders[row.Start + --row.Depth];
            if (row.Depth == row.Need)
            {
                ChargeHolders(row, row.Weight);
            }
            else if (row.Depth + 1 == row.Need)
            {
                MarkShort(index);
            }
        }

        Work += 8L * covered.Length;
    }

    public void RaiseShortRows()
    {
        foreach (var index in ShortRows)
        {
            ref var row = ref rows[index];
            row.Weight++;
            ChargeHolders(row, 1);
        }

        Work += 2L * shortCount;
    }

    /// <summary>Takes 30% off what each weight has risen.</summary>
    public void Fade()
    {
        foreach (ref var row in rows.AsSpan(0, rowCount))
        {
            var drop = Math.Ceiling(0.3 * (row.Weight - baseWeight));
            row.Weight -= drop;
            if (row.Depth <= row.Need)
            {
                ChargeHolders(row, -drop);
            }
        }

        Work += 4L * rowCount;
    }

    /// <summary>The weight of the short rows that this unchosen column covers.</summary>
    public double Gain(int column)
    {
        var covered = problem.RowsOf(column);
        var gain = 0.0;
        foreach (var index in covered)
        {
            ref var row = ref rows[index];
            gain += row.Depth < row.Need ? row.Weight : 0;
        }

        Work += 2L * covered.Length;
        return gain;
    }

    private void AddWhereOneIsNeeded(int column, ReadOnlySpan<int> covered)
    {
        var loss = 0.0;
        foreach (var index in Toggle(column, covered, 1, shallowerThan: 3))
        {
            ref var row = ref rows[index];
            if (row.Depth == 1)
            {
                loss += row.Weight;
                MarkMet(index);
            }
            else
            {
                Chosen.Loss(row.Xor ^ column) -= row.Weight;
            }
        }

        Chosen.Loss(column) = loss;
    }

    private void RemoveWhereOneIsNeeded(int column, ReadOnlySpan<int> covered)
    {
        foreach (var index in Toggle(column, covered, -1, shallowerThan: 2))
        {
            ref var row = ref rows[index];
            if (row.Depth == 0)
            {
                MarkShort(index);
            }
            else
            {
                Chosen.Loss(row.Xor) += row.Weight;
            }
        }
    }

    /// <summary>
    /// Counts the column in or out of its rows, and picks the shallow ones without a branch, which would mispredict.
    /// </summary>
    private ReadOnlySpan<int> Toggle(int column, ReadOnlySpan<int> covered, int change, int shallowerThan)
    {
        var (all, picked, count) = (rows, touched, 0);
        foreach (var index in covered)
        {
            ref var row = ref all[index];
            row.Xor ^= column;
            row.Depth += change;
            picked[count] = index;
            count += row.Depth < shallowerThan ? 1 : 0;
        }

        Work += 5L * covered.Length;
        return picked.AsSpan(0, count);
    }

    private ReadOnlySpan<int> HoldersOf(ref readonly Row row) =>
        needsAreOne ? new ReadOnlySpan<int>(in row.Xor)[..row.Depth] : holders.AsSpan(row.Start, row.Depth);

    private void ChargeHolders(in Row row, double amount)
    {
        foreach (var holder in HoldersOf(in row))
        {
            Chosen.Loss(holder) += amount;
        }
    }

    private void MarkShort(int index)
    {
        rows[index].ShortSlot = shortCount;
        shortRows[shortCount++] = index;
    }

    private void MarkMet(int index)
    {
        var (slot, last) = (rows[index].ShortSlot, shortRows[--shortCount]);
        shortRows[slot] = last;
        rows[last].ShortSlot = slot;
    }

    private void Reserve(ref Row row, int capacity)
    {
        if (holdersUsed + capacity > holders.Length)
        {
            Array.Resize(ref holders, Math.Max(4 * rowCount, 2 * (holdersUsed + capacity)));
        }

        holders.AsSpan(row.Start, row.Depth).CopyTo(holders.AsSpan(holdersUsed));
        (row.Start, row.Capacity) = (holdersUsed, capacity);
        holdersUsed += capacity;
    }

    private struct Row
    {
        public double Weight;
        public int Need;
        public int Depth;
        public int Start;
        public int Capacity;
        public int ShortSlot;
        public int Xor;
    }
}
