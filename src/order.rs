//! Sorting by a number. The standard sort is compiled anew for each list and comparison, at a few
//! kilobytes of a browser's download each time, so all but the inner loops share this one.

/// Stable, and from the least key to the greatest.
pub(crate) fn sort_by_number<T>(items: &mut [T], key: impl Fn(&T) -> f64) {
    if items.len() < 2 {
        return;
    }
    let mut order: Vec<_> = items.iter().map(key).zip(0..).collect();
    sort(&mut order);
    for place in 0..items.len() {
        // What was in an earlier place has been swapped to where that place's item came from.
        let mut from = order[place].1;
        while from < place {
            from = order[from].1;
        }
        order[place].1 = from;
        items.swap(place, from);
    }
}

#[inline(never)]
fn sort(order: &mut [(f64, usize)]) {
    order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_the_stable_sort() {
        for count in 0..200 {
            let mut ours: Vec<_> = (0..count).map(|it| (f64::from(it * it * 7 % 23), it)).collect();
            let mut standard = ours.clone();
            sort_by_number(&mut ours, |it| it.0);
            standard.sort_by(|a, b| a.0.total_cmp(&b.0));
            assert_eq!(ours, standard);
        }
    }
}
