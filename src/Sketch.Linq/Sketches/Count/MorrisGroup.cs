namespace Sketch.Linq.Sketches.Count;

/// <summary>
/// Independent base-2 Morris counters: an item moves each from its level x to the next with probability 2^-x, and a level stands for 2^x -
/// 1. Counters at one level are interchangeable, so only their number is kept. Their trials form one sequence for each level, in which the
/// gap to the next success is drawn, so an item that moves no counter costs a subtraction.
/// </summary>
internal sealed class MorrisGroup
{
    public const int Bytes = Levels * (sizeof(int) + sizeof(long));

    // No count that fits a long has a real chance of reaching the last level.
    private const int Levels = 80;

    private readonly int _counters;
    private readonly RandomStream _firstRandom;
    private readonly int[] _atLevel = new int[Levels];

    // For each level, the number of trials up to the next success, as of the last item that moved a counter.
    private readonly long[] _gaps = new long[Levels];
    private RandomStream _random;
    private int _lowest;
    private int _highest;

    // The items from the last one that moved a counter to the next that will, and how many of them are still to come.
    private long _stride;
    private long _wait;

    public MorrisGroup(int counters, RandomStream random)
    {
        _counters = counters;
        _firstRandom = random;
        Clear();
    }

    /// <summary>The sum of the counters' values.</summary>
    public double Sum { get; private set; }

    public void Add(long count)
    {
        while (count >= _wait)
        {
            count -= _wait;
            MoveCounters();
        }

        _wait -= count;
    }

    public void Clear(ulong randomSeed = 0)
    {
        Array.Clear(_atLevel);
        _atLevel[0] = _counters;
        _gaps[0] = 1;
        _random = _firstRandom.Fork(randomSeed);
        (_lowest, _highest) = (0, 0);
        _stride = _wait = 1;
        Sum = 0;
    }

    // Levels are visited from the top down, so that one item moves no counter twice.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveCounters()
    {
        for (int level = _highest; level >= _lowest; level--)
        {
            // The stride's earlier items had no success, so every success found here belongs to its last item.
            long gap = _gaps[level] - (_atLevel[level] * (_stride - 1));
            long trials = _atLevel[level];
            int moved = 0;
            for (; gap <= trials; moved++)
            {
                trials -= gap;
                gap = DrawGap(level);
            }

            _gaps[level] = gap - trials;
            if (moved > 0)
            {
                Promote(level, moved);
            }
        }

        while (_atLevel[_lowest] == 0)
        {
            _lowest++;
        }

        long quiet = long.MaxValue - 1;
        for (int level = _lowest; level <= _highest; level++)
        {
            quiet = _atLevel[level] == 0 ? quiet : Math.Min(quiet, (_gaps[level] - 1) / _atLevel[level]);
        }

        _stride = _wait = quiet + 1;
    }

    private void Promote(int level, int moved)
    {
        if (level == _highest)
        {
            _gaps[++_highest] = DrawGap(level + 1);
        }

        _atLevel[level] -= moved;
        _atLevel[level + 1] += moved;
        Sum += moved * PowerOfTwo(level);
    }

    private long DrawGap(int level) => level == 0 ? 1 : MorrisScale.DrawGap(PowerOfTwo(-level), _random.Next());

    private static double PowerOfTwo(int exponent) => BitConverter.Int64BitsToDouble((1023L + exponent) << 52);
}
