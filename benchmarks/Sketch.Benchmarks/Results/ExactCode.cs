using System.Runtime.InteropServices;

namespace Sketch.Benchmarks;

/// <summary>
/// What a careful programmer would write without sketches: an iterator over a dictionary and a queue, which updates its answer as items
/// come and go. The generic arguments are structs, so each use is compiled on its own, with no delegate per item.
/// </summary>
internal static class ExactCode
{
    public interface IAnswer<TKey>
    {
        double Value { get; }

        TKey KeyOf(Visit visit);

        /// <summary>Follows a key's count as it goes up or down by one.</summary>
        void Change(TKey key, int before, int by);
    }

    public static IEnumerable<double> RunningDistinctPages(Visit[] visits)
    {
        HashSet<int> pages = [];
        foreach (Visit visit in visits)
        {
            pages.Add(visit.Page);
            yield return pages.Count;
        }
    }

    public static IEnumerable<double> RunningF2OfPages(Visit[] visits)
    {
        Dictionary<int, int> counts = [];
        long squares = 0;
        foreach (Visit visit in visits)
        {
            yield return squares += (2L * CollectionsMarshal.GetValueRefOrAddDefault(counts, visit.Page, out _)++) + 1;
        }
    }

    public static IEnumerable<double> LastItems<TKey, TAnswer>(Visit[] visits, int size, TAnswer answer)
        where TKey : notnull
        where TAnswer : struct, IAnswer<TKey>
    {
        var window = new Window<TKey, TAnswer>(answer);
        foreach (Visit visit in visits)
        {
            window.Add(visit);
            window.Drop(window.Count > size ? 1 : 0);
            yield return window.Value;
        }
    }

    public static IEnumerable<double> FiveMinutes<TKey, TAnswer>(Visit[] visits, int stepSeconds, TAnswer answer)
        where TKey : notnull
        where TAnswer : struct, IAnswer<TKey>
    {
        var window = new TimeWindow<TKey, TAnswer>(stepSeconds, answer);
        foreach (Visit visit in visits)
        {
            if (window.Add(visit) is double value)
            {
                yield return value;
            }
        }
    }

    public struct DistinctUsers : IAnswer<long>
    {
        private int _users;

        public readonly double Value => _users;

        public readonly long KeyOf(Visit visit) => visit.User;

        public void Change(long key, int before, int by) => _users += before == 0 || before + by == 0 ? by : 0;
    }

    public struct F2OfUsers : IAnswer<long>
    {
        private long _squares;

        public readonly double Value => _squares;

        public readonly long KeyOf(Visit visit) => visit.User;

        public void Change(long key, int before, int by) => _squares += (2L * before * by) + 1;
    }

    public struct F2OfPages : IAnswer<int>
    {
        private long _squares;

        public readonly double Value => _squares;

        public readonly int KeyOf(Visit visit) => visit.Page;

        public void Change(int key, int before, int by) => _squares += (2L * before * by) + 1;
    }

    /// <summary>The dictionary has every page's count, and each result shows that of one page.</summary>
    public struct CountOfOnePage : IAnswer<int>
    {
        private int _count;

        public readonly double Value => _count;

        public readonly int KeyOf(Visit visit) => visit.Page;

        public void Change(int key, int before, int by) => _count += key == 1 ? by : 0;
    }

    /// <summary>Keeps each page's number of distinct users, and picks the ten greatest for each result.</summary>
    public readonly struct TopPagesByUsers() : IAnswer<(int Page, long User)>
    {
        private readonly Dictionary<int, int> _users = [];

        public double Value
        {
            get
            {
                PriorityQueue<int, int> top = new();
                int bar = 0;
                foreach ((int page, int users) in _users)
                {
                    if (users > bar)
                    {
                        top.Enqueue(page, users);
                        _ = top.Count > 10 && top.TryDequeue(out _, out bar);
                    }
                }

                return bar;
            }
        }

        public (int Page, long User) KeyOf(Visit visit) => (visit.Page, visit.User);

        public void Change((int Page, long User) key, int before, int by)
        {
            if ((before == 0 || before + by == 0) && (CollectionsMarshal.GetValueRefOrAddDefault(_users, key.Page, out _) += by) == 0)
            {
                _users.Remove(key.Page);
            }
        }
    }

    public sealed class TimeWindow<TKey, TAnswer>(int stepSeconds, TAnswer answer)
        where TKey : notnull
        where TAnswer : struct, IAnswer<TKey>
    {
        private readonly Window<TKey, TAnswer> _window = new(answer);
        private readonly Queue<int> _itemsOfSteps = new();
        private long _stepEnd;
        private int _itemsInStep;

        /// <returns>The answer, if the item has closed a step. The benchmarks' items are in order, and leave no gaps.</returns>
        public double? Add(Visit visit)
        {
            double? value = null;
            if (visit.Time.UtcTicks >= _stepEnd)
            {
                value = _window.Value;
                _itemsOfSteps.Enqueue(_itemsInStep);
                _window.Drop(_itemsOfSteps.Count >= 300 / stepSeconds ? _itemsOfSteps.Dequeue() : 0);
                _stepEnd = visit.Time.UtcTicks + (stepSeconds * TimeSpan.TicksPerSecond);
                _itemsInStep = 0;
            }

            _window.Add(visit);
            _itemsInStep++;
            return value;
        }
    }

    private sealed class Window<TKey, TAnswer>(TAnswer answer)
        where TKey : notnull
        where TAnswer : struct, IAnswer<TKey>
    {
        private readonly Dictionary<TKey, int> _counts = [];
        private readonly Queue<TKey> _keys = new();

        public int Count => _keys.Count;

        public double Value => answer.Value;

        public void Add(Visit visit)
        {
            TKey key = answer.KeyOf(visit);
            _keys.Enqueue(key);
            answer.Change(key, CollectionsMarshal.GetValueRefOrAddDefault(_counts, key, out _)++, by: 1);
        }

        public void Drop(int items)
        {
            for (; items > 0; items--)
            {
                TKey key = _keys.Dequeue();
                int before = CollectionsMarshal.GetValueRefOrNullRef(_counts, key)--;
                answer.Change(key, before, by: -1);
                if (before == 1)
                {
                    _counts.Remove(key);
                }
            }
        }
    }
}
