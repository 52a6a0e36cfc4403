using Sketch.Linq.Tests.Measures;

namespace Sketch.Linq.Tests.SlidingWindows;

/// <summary>Draws steps in phases, each of which holds a window near a number of keys at which some slider changes its form.</summary>
/// <param name="Length">The steps in a window.</param>
/// <param name="Limit">The most keys that the measure counts exactly or samples.</param>
/// <param name="Keys">Keys are from 0 to one less than this.</param>
internal sealed record Traffic(int Length, int Limit, int Keys = int.MaxValue)
{
    /// <summary>Gives steps in rising order, of which some are empty. Items have their step as their time in seconds.</summary>
    public IEnumerable<(long Step, Item[] Items)> Draw(Random random, int phases)
    {
        long step = -random.Next(3 * Length);
        int id = 0;
        for (int firstKey = 0; phases-- > 0; firstKey += random.Next(3) * random.Next(Limit))
        {
            int[] levels = [2, 24, Limit / 2, Limit, Limit, Limit + (Limit / 8), 2 * Limit, 5 * Limit];
            int keys = levels[random.Next(levels.Length)] + random.Next(-1, 2);
            int share = (keys + Length - 1) / Length;
            int style = random.Next(8);
            int turn = 0;
            step += random.Next(6) == 0 ? random.Next(2 * Length) : 0;
            for (int left = 1 + random.Next(2 * Length); left > 0; left--, step++)
            {
                int count = style switch
                {
                    0 => 1,
                    1 => random.Next(Length) < 2 ? keys : random.Next(2),
                    2 => random.Next(Length) < 1 ? 3 * keys : share,
                    3 or 4 => share,
                    _ => random.Next((2 * share) + 1),
                };

                // In turn, the window has the phase's keys exactly. Fresh keys make it hover there, and random ones repeat.
                yield return (step, [.. Enumerable.Range(0, count).Select(_ => new Item(
                    id++,
                    (firstKey + (style < 4 ? turn++ % keys : style < 7 ? turn++ : random.Next(2 * keys))) % Keys,
                    random.Next(7),
                    DateTimeOffset.UnixEpoch.AddSeconds(step)))]);
            }
        }
    }
}
