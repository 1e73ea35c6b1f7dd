using FieldKit.Planner.Papers;
using FieldKit.Shared.Geometry;

namespace FieldKit.Planner.Tests.Papers;

public sealed class ArrangementTests
{
    [Fact]
    public void EveryDivisionThatARandomPointFallsInIsFoundOnce()
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            Point3 OnSlope(double x, double y) => new(x, y, 0.5 * x);
            Point3 Drawn() => OnSlope(10 * random.NextDouble(), 6 * random.NextDouble());
            var spheres = Enumerable.Range(0, seed % 10)
                .Select(_ => (At: Drawn() + new Point3(0, 0, 1), Radius: 1 + (4 * random.NextDouble()))).ToList();
            var arrangement = new Arrangement([OnSlope(0, 0), OnSlope(10, 0), OnSlope(10, 6), OnSlope(0, 6)]);
            spheres.ForEach(sphere => arrangement.Add(sphere.At, sphere.Radius, isCylinder: false));
            string NameOf(Point3 point) =>
                string.Concat(spheres.Select(sphere => point.DistanceTo(sphere.At) <= sphere.Radius ? 'x' : '-'));

            var chords = arrangement.Chords(int.MaxValue);
            var found = chords.ConvertAll(chord => NameOf(chord.From.Toward(chord.To, 0.1)));
            Assert.Equal(found, chords.ConvertAll(chord => NameOf(chord.From.Toward(chord.To, 0.9))));
            Assert.Distinct(found);
            Assert.Subset(found.ToHashSet(), Enumerable.Range(0, 3000).Select(_ => NameOf(Drawn())).ToHashSet());
        }
    }
}
