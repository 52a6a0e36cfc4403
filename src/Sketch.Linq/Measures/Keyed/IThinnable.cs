using Sketch.Linq.Storage;

namespace Sketch.Linq.Measures;

/// <summary>
/// A part that keeps a sample of the lowest hashes. A window that holds an older step also holds the newer ones, so once a step has closed,
/// older steps can drop the hashes that it would push out of the window's sample.
/// </summary>
internal interface IThinnable
{
    /// <param name="older">The same part of each older step, the newest first.</param>
    void Thin(IEnumerable<IPart> older);
}
